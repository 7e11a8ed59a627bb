/* Sends demands down the next hops. Load splits evenly at each node, a profile at a time. Whole
 * sources cannot split, so a class that has them is dealt among its paths, as network_build does.
 */
#include "topology/rerouting/state.h"
#include "topology/routing/sources.h"

#include <stdlib.h>

/* Empties node_loads and node_counts into the queues. */
static void flush(struct rerouting *rerouting, int profile, const struct booking *booking) {
    const struct base_routing *base = rerouting->base;
    const struct next_hops *next = &rerouting->next;
    for (int i = 0; i < next->count; i++) {
        int node = next->order[i], hop_count = next->hop_counts[node];
        struct counted_load passing = {rerouting->node_loads[node], rerouting->node_counts[node],
                                       profile};
        if (passing.count == 0)
            continue;
        rerouting->node_loads[node] = 0;
        rerouting->node_counts[node] = 0;
        passing.load = book(booking, base->node_queues[node], passing);
        if (hop_count > 1)
            passing.load /= hop_count;
        const struct neighbour *hops = &next->hops[base->first_out[node]];
        for (int k = 0; k < hop_count; k++) {
            rerouting->node_loads[hops[k].node] +=
                book(booking, base->arc_queues[hops[k].arc], passing);
            rerouting->node_counts[hops[k].node] += passing.count;
        }
    }
    rerouting->work += 2 * next->count;
}

static bool has_one_path(const struct rerouting *rerouting, int node) {
    const struct next_hops *next = &rerouting->next;
    while (next->hop_counts[node] == 1)
        node = next->hops[rerouting->base->first_out[node]].node;
    return next->hop_counts[node] == 0;
}

/* The paths of one class, in the order of network_build: by their last arc, then the one before. */
struct path_walk {
    const struct rerouting *rerouting;
    double *path_counts; /* from the source to each node */
    int *arcs, depth;    /* of the current path, backwards from the target */
    int source, target;
};

static bool is_taken(const struct path_walk *walk, int arc) {
    const struct base_routing *base = walk->rerouting->base;
    const struct next_hops *next = &walk->rerouting->next;
    int from = base->ins[arc].node;
    for (int k = 0; walk->path_counts[from] > 0 && k < next->hop_counts[from]; k++)
        if (next->hops[base->first_out[from] + k].arc == arc)
            return true;
    return false;
}

/* Starts at a depth of 0. False after the last path. */
static bool next_path(struct path_walk *walk) {
    const struct base_routing *base = walk->rerouting->base;
    int node = walk->target, a = base->arcs.first[node];
    bool back = walk->depth > 0;
    while (back || node != walk->source) {
        if (back) {
            if (walk->depth == 0)
                return false;
            a = walk->arcs[--walk->depth];
            node = base->arcs.items[a++].to;
        }
        while (a < base->arcs.first[node + 1] && !is_taken(walk, a))
            a++;
        back = a == base->arcs.first[node + 1];
        if (!back) {
            walk->arcs[walk->depth++] = a;
            node = base->ins[a].node;
            a = base->arcs.first[node];
        }
    }
    return true;
}

static double count_paths(const struct path_walk *walk) {
    const struct next_hops *next = &walk->rerouting->next;
    walk->path_counts[walk->source] = 1;
    for (int i = 0; i < next->count; i++) {
        int node = next->order[i];
        const struct neighbour *hops = &next->hops[walk->rerouting->base->first_out[node]];
        for (int k = 0; k < next->hop_counts[node]; k++)
            walk->path_counts[hops[k].node] += walk->path_counts[node];
    }
    return walk->path_counts[walk->target];
}

static void book_path(const struct path_walk *walk, struct counted_load passing,
                      const struct booking *booking) {
    const struct base_routing *base = walk->rerouting->base;
    passing.load = book(booking, base->node_queues[walk->source], passing);
    for (int i = walk->depth - 1; i >= 0; i--) {
        passing.load = book(booking, base->arc_queues[walk->arcs[i]], passing);
        passing.load =
            book(booking, base->node_queues[base->arcs.items[walk->arcs[i]].to], passing);
    }
}

static void deal_among_paths(struct rerouting *rerouting, struct path_walk *walk, int path_count,
                             const struct routed_demand *demand, const struct booking *booking) {
    int64_t sources = rerouting->base->model->classes[demand->traffic].sources;
    struct path_share *shares = allocate(rerouting->ctx, (size_t)path_count, sizeof *shares);
    for (int p = 0; shares && next_path(walk); p++) {
        shares[p].ways = 1;
        for (int i = 0; i < walk->depth; i++)
            shares[p].ways *= rerouting->next.hop_counts[rerouting->base->ins[walk->arcs[i]].node];
        rerouting->work += 8 * walk->depth;
    }
    if (shares && deal_sources(rerouting->ctx, sources, shares, path_count))
        for (int p = 0; next_path(walk); p++) {
            double load = demand->load * ((double)shares[p].sources / (double)sources);
            if (shares[p].sources > 0)
                book_path(walk,
                          (struct counted_load){load, (uint64_t)shares[p].sources, demand->profile},
                          booking);
        }
    free(shares);
}

static void deal_demand(struct rerouting *rerouting, int target, const struct routed_demand *demand,
                        const struct booking *booking) {
    const buftail_model *model = rerouting->base->model;
    struct path_walk walk = {
        .rerouting = rerouting,
        .path_counts = allocate(rerouting->ctx, (size_t)model->node_count, sizeof(double)),
        .arcs = rerouting->next.list,
        .source = demand->source,
        .target = target};
    if (!walk.path_counts)
        return;
    double path_count = count_paths(&walk);
    if (check_path_total(rerouting->ctx, model, path_count))
        deal_among_paths(rerouting, &walk, (int)path_count, demand, booking);
    free(walk.path_counts);
}

void spread_demands(struct rerouting *rerouting, int target, const struct booking *booking) {
    const struct traffic_class *classes = rerouting->base->model->classes;
    for (int i = 0; i < rerouting->chosen_count; i++) {
        const struct routed_demand *demand = rerouting->chosen[i];
        int source = demand->source;
        bool has_path = rerouting->next.passed[source];
        if (has_path && demand->has_sources && !has_one_path(rerouting, source)) {
            deal_demand(rerouting, target, demand, booking);
        } else if (has_path) {
            rerouting->node_loads[source] += demand->load;
            rerouting->node_counts[source] +=
                demand->has_sources ? (uint64_t)classes[demand->traffic].sources : 1;
        }
        /* Scaled inputs are not kept by profile, so all go at once. */
        if (i + 1 == rerouting->chosen_count ||
            (booking->table && rerouting->chosen[i + 1]->profile != demand->profile))
            flush(rerouting, demand->profile, booking);
    }
    rerouting->work += rerouting->chosen_count;
}
