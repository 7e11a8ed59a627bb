#include "fluid/simulation/streams.h"

#include "topology/routing/pair_index.h"

#include <stdlib.h>

/* Follows each route backwards, numbering the pairs (next stream, queue) as they turn up. */
static bool merge_routes(buftail_context *ctx, const struct network *network,
                         struct pair_index *index, int *entry) {
    for (int f = 0; f < network->flow_count && keep_going(ctx); f++) {
        entry[f] = NONE;
        if (!(network->flows[f].load > 0))
            continue;
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            entry[f] =
                pair_index_child(ctx, index, entry[f], network->stages[s].queue, (int)index->count);
            if (entry[f] == NONE)
                return false;
        }
    }
    return keep_going(ctx);
}

/* A counting sort, which renumbers the streams so that each queue's lie together. */
static void sort_by_queue(const struct network *network, const struct pair_index *index,
                          int *renumbered, struct streams *streams) {
    const struct pair_slot *end = index->slots + index->room;
    for (const struct pair_slot *slot = index->slots; slot < end; slot++)
        streams->first[slot->label] += slot->child != 0;
    for (int q = 0; q < network->queue_count; q++)
        streams->first[q + 1] += streams->first[q];
    for (const struct pair_slot *slot = index->slots; slot < end; slot++)
        if (slot->child)
            renumbered[slot->child - 1] = --streams->first[slot->label];
    for (const struct pair_slot *slot = index->slots; slot < end; slot++)
        if (slot->child)
            streams->next[renumbered[slot->child - 1]] =
                slot->parent == NONE ? streams->count : renumbered[slot->parent];
    for (int f = 0; f < network->flow_count; f++)
        if (streams->entry[f] != NONE)
            streams->entry[f] = renumbered[streams->entry[f]];
}

bool streams_build(buftail_context *ctx, struct arena *arena, const struct network *network,
                   struct streams *streams) {
    struct pair_index index = {0};
    int *renumbered;
    bool built = ARENA_ARRAY(ctx, arena, streams->entry, network->flow_count) &&
                 pair_index_grow(ctx, &index) &&
                 merge_routes(ctx, network, &index, streams->entry) &&
                 ARENA_ARRAY(ctx, arena, streams->first, network->queue_count + 1) &&
                 ARENA_ARRAY(ctx, arena, streams->next, index.count) &&
                 ARENA_ARRAY(ctx, arena, renumbered, index.count);
    streams->count = (int)index.count;
    if (built)
        sort_by_queue(network, &index, renumbered, streams);
    free(index.slots);
    return built;
}
