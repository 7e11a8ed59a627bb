/* The queues on the way of each pair, without listing paths. */
#include "topology/rerouting/state.h"

#include <string.h>

static void add_queue(const struct base_routing *base, uint64_t *set, int queue) {
    if (queue != NONE && queue < base->network->named_count)
        add_to_set(set, queue);
}

static void add_set(uint64_t *set, const uint64_t *added, int words) {
    for (int w = 0; w < words; w++)
        set[w] |= added[w];
}

static uint64_t *node_set(const struct pair_ways *ways, int node) {
    return ways->node_sets + (size_t)node * (size_t)ways->words;
}

/* From the target outwards, a node's way is its next hops' and theirs. */
static void find_node_ways(const struct rerouting *rerouting, struct pair_ways *ways) {
    const struct base_routing *base = rerouting->base;
    const struct next_hops *next = &rerouting->next;
    for (int i = next->count - 1; i >= 0; i--) {
        int node = next->order[i];
        const struct neighbour *hops = &next->hops[base->first_out[node]];
        uint64_t *set = node_set(ways, node);
        memset(set, 0, (size_t)ways->words * sizeof *set);
        add_queue(base, set, base->node_queues[node]);
        for (int k = 0; k < next->hop_counts[node]; k++) {
            add_queue(base, set, base->arc_queues[hops[k].arc]);
            add_set(set, node_set(ways, hops[k].node), ways->words);
        }
    }
}

static void add_route(const struct rerouting *rerouting, const struct traffic_class *traffic,
                      uint64_t *set) {
    const struct base_routing *base = rerouting->base;
    add_queue(base, set, base->node_queues[traffic->source]);
    for (int step = 1; step < traffic->route_length; step++) {
        struct parallel_arcs parallel =
            arcs_between(&base->arcs, traffic->route[step - 1], traffic->route[step]);
        int first = (int)(parallel.first - base->arcs.items);
        for (int a = first; a < first + parallel.working; a++)
            if (!rerouting->states.failed[a])
                add_queue(base, set, base->arc_queues[a]);
        add_queue(base, set, base->node_queues[traffic->route[step]]);
    }
}

void rerouting_add_ways(struct rerouting *rerouting, struct pair_ways *ways) {
    const struct base_routing *base = rerouting->base;
    for (int i = 0; i < base->target_count; i++) {
        int target = base->targets[i];
        gather_target(rerouting, target, rerouting_distances(rerouting, target));
        find_node_ways(rerouting, ways);
        for (int d = base->first_demand[target]; d < base->first_demand[target + 1]; d++) {
            const struct routed_demand *demand = &base->demands[d];
            int pair = ways->pair_of_class[demand->traffic];
            bool has_route = follows_route(rerouting, demand);
            if (rerouting->states.node_failed[target] ||
                !(has_route || rerouting->next.passed[demand->source]))
                ways->is_cut[pair] = true;
            else if (has_route)
                add_route(rerouting, &base->model->classes[demand->traffic], pair_set(ways, pair));
            else
                add_set(pair_set(ways, pair), node_set(ways, demand->source), ways->words);
        }
    }
}
