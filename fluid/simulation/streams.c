#include "fluid/simulation/streams.h"

#include "support/containers/child_index.h"

/* Follows each route backwards, numbering the pairs (next stream, port) as they turn up. */
static bool merge_routes(buftail_context *ctx, const struct network *network,
                         const struct level_list *priorities, struct child_index *index,
                         int *entry) {
    for (int f = 0; f < network->flow_count && keep_going(ctx); f++) {
        entry[f] = NONE;
        if (!(network->flows[f].load > 0) || flow_class(network, f)->service.is_elastic)
            continue;
        int ports = priorities->place[class_level(flow_class(network, f))] * network->queue_count;
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            entry[f] = child_index_add(ctx, index, entry[f], ports + network->stages[s].queue);
            if (entry[f] == NONE)
                return false;
        }
    }
    return keep_going(ctx);
}

/* A counting sort, which renumbers the streams so that each port's lie together. */
static void sort_by_port(const struct network *network, int ports, const struct child_index *index,
                         int *renumbered, struct streams *streams) {
    for (int s = 0; s < index->count; s++)
        streams->first[index->children[s].label]++;
    for (int p = 0; p < ports; p++)
        streams->first[p + 1] += streams->first[p];
    for (int s = 0; s < index->count; s++)
        renumbered[s] = --streams->first[index->children[s].label];
    for (int s = 0; s < index->count; s++) {
        int next = index->children[s].parent;
        streams->next[renumbered[s]] = next == NONE ? streams->count : renumbered[next];
    }
    for (int f = 0; f < network->flow_count; f++)
        if (streams->entry[f] != NONE)
            streams->entry[f] = renumbered[streams->entry[f]];
}

bool streams_build(buftail_context *ctx, struct arena *arena, const struct network *network,
                   const struct level_list *priorities, struct streams *streams) {
    struct child_index index = {0};
    int *renumbered, ports = priorities->count * network->queue_count;
    bool built = ARENA_ARRAY(ctx, arena, streams->entry, network->flow_count) &&
                 merge_routes(ctx, network, priorities, &index, streams->entry) &&
                 ARENA_ARRAY(ctx, arena, streams->first, ports + 1) &&
                 ARENA_ARRAY(ctx, arena, streams->next, index.count) &&
                 ARENA_ARRAY(ctx, arena, renumbered, index.count);
    streams->count = index.count;
    if (built)
        sort_by_port(network, ports, &index, renumbered, streams);
    child_index_free(&index);
    return built;
}
