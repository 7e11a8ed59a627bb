#include "topology/routing/pair_index.h"

#include <stdlib.h>

bool pair_index_grow(buftail_context *ctx, struct pair_index *index) {
    struct pair_index larger = {.count = index->count, .room = index->room ? 2 * index->room : 64};
    larger.slots = allocate(ctx, larger.room, sizeof *larger.slots);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < index->room; i++) {
        struct pair_slot slot = index->slots[i];
        if (slot.child)
            *pair_index_probe(&larger, slot.parent, slot.label) = slot;
    }
    free(index->slots);
    *index = larger;
    return true;
}
