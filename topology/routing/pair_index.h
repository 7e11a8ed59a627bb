/* A hash table from a pair of integers to an index, for finding a child in a forest. */
#ifndef TOPOLOGY_ROUTING_PAIR_INDEX_H
#define TOPOLOGY_ROUTING_PAIR_INDEX_H

#include "topology/model.h"

struct pair_slot {
    int parent, label;
    int child; /* plus 1, so that a zeroed slot is free */
};

/* A zeroed index is empty. The owner frees the slots. */
struct pair_index {
    struct pair_slot *slots;
    size_t count, room; /* room is 0 or a power of two */
};

bool pair_index_grow(buftail_context *ctx, struct pair_index *index);

/* The pair's slot, or the free one where it belongs. */
static inline struct pair_slot *pair_index_probe(const struct pair_index *index, int parent,
                                                 int label) {
    uint64_t key = (uint64_t)(uint32_t)parent << 32 | (uint32_t)label;
    for (size_t at = (size_t)((key ^ key >> 29) * 0x9E3779B97F4A7C15U >> 32);; at++) {
        struct pair_slot *slot = &index->slots[at & (index->room - 1)];
        if (!slot->child || (slot->parent == parent && slot->label == label))
            return slot;
    }
}

/* The child of this parent and label. If there is none yet it becomes `fresh`. NONE on failure. */
static inline int pair_index_child(buftail_context *ctx, struct pair_index *index, int parent,
                                   int label, int fresh) {
    if (4 * index->count >= 3 * index->room && !pair_index_grow(ctx, index))
        return NONE;
    struct pair_slot *slot = pair_index_probe(index, parent, label);
    if (!slot->child) {
        *slot = (struct pair_slot){parent, label, fresh + 1};
        index->count++;
    }
    return slot->child - 1;
}

#endif
