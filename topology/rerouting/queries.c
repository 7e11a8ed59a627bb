/* Questions to a routing as it stands. */
#include "topology/rerouting/state.h"

#include <string.h>

const struct queue_loads *rerouting_loads(const struct rerouting *rerouting, int queue) {
    return load_table_at(&rerouting->loads, queue);
}

const struct load_table *rerouting_table(const struct rerouting *rerouting) {
    return &rerouting->loads;
}

bool rerouting_direction_failed(const struct rerouting *rerouting, int direction) {
    return rerouting->states.failed[rerouting->base->direction_arcs[direction]];
}

bool rerouting_queue_failed(const struct rerouting *rerouting, int queue) {
    const struct base_routing *base = rerouting->base;
    const struct queue *asked = &base->network->queues[queue];
    if (asked->link == NONE)
        return rerouting->states.node_failed[asked->node];
    return rerouting_direction_failed(rerouting,
                                      direction_index(base->model, asked->link, asked->far_node));
}

int rerouting_moved(const struct rerouting *rerouting, const int **queues) {
    *queues = rerouting->loads.moved;
    return rerouting->loads.moved_count;
}

int rerouting_unroutable(const struct rerouting *rerouting, const int **classes) {
    *classes = rerouting->unroutable;
    return rerouting->unroutable_count;
}

int rerouting_rerouted_count(const struct rerouting *rerouting) {
    return rerouting->rerouted_count;
}

bool rerouting_lacks_capacity(const struct rerouting *rerouting) {
    return rerouting_loads(rerouting, rerouting->base->network->queue_count)->count > 0;
}

int64_t rerouting_work(const struct rerouting *rerouting) { return rerouting->work; }

const double *rerouting_distances(struct rerouting *rerouting, int target) {
    const double *old = rerouting->base->distances[target];
    size_t first = rerouting->first_new[target], end = rerouting->first_new[target + 1];
    if (!rerouting->applied || first == end)
        return old;
    memcpy(rerouting->row, old, (size_t)rerouting->base->model->node_count * sizeof *old);
    for (size_t i = first; i < end; i++)
        rerouting->row[rerouting->new_distances[i].node] = rerouting->new_distances[i].distance;
    return rerouting->row;
}

bool rerouting_scaled_inputs(struct rerouting *rerouting, const double *scales, double *inputs) {
    const struct base_routing *base = rerouting->base;
    struct booking booking = {.members = rerouting->states.members,
                              .scales = scales,
                              .inputs = inputs,
                              .queue_count = base->network->queue_count};
    for (int q = 0; q < booking.queue_count; q++)
        inputs[q] = 0;
    for (int i = 0; i < base->target_count; i++) {
        int target = base->targets[i];
        gather_target(rerouting, target, rerouting_distances(rerouting, target));
        spread_demands(rerouting, target, &booking);
    }
    for (int d = 0; rerouting->fates && d < base->model->class_count; d++)
        if (follows_route(rerouting, &base->demands[d]))
            book_route(base, &base->demands[d], &rerouting->states, &booking);
    return keep_going(rerouting->ctx);
}

/* What is known of the rest of a path. Larger is better. */
enum way { WAY_BARRED, WAY_OPEN, WAY_THROUGH };

struct path_query {
    int queue, queue_count;
    const bool *allowed;
};

static enum way add_queue(const struct path_query *query, int queue, enum way rest) {
    if (rest == WAY_BARRED || queue == NONE || queue == query->queue_count)
        return rest;
    if (queue == query->queue)
        return WAY_THROUGH;
    return query->allowed[queue] ? rest : WAY_BARRED;
}

static enum way better(enum way a, enum way b) { return a > b ? a : b; }

/* Leaves the best way from each node that is passed in next.cursor. */
static void rate_nodes(struct rerouting *rerouting, const struct path_query *query) {
    const struct base_routing *base = rerouting->base;
    struct next_hops *next = &rerouting->next;
    for (int i = next->count - 1; i >= 0; i--) {
        int node = next->order[i];
        const struct neighbour *hops = &next->hops[base->first_out[node]];
        enum way best = next->hop_counts[node] == 0 ? WAY_OPEN : WAY_BARRED;
        for (int k = 0; k < next->hop_counts[node]; k++)
            best = better(best, add_queue(query, base->arc_queues[hops[k].arc],
                                          (enum way)next->cursor[hops[k].node]));
        next->cursor[node] = (int)add_queue(query, base->node_queues[node], best);
    }
}

static enum way rate_route(const struct rerouting *rerouting, const struct path_query *query,
                           const struct traffic_class *traffic) {
    const struct base_routing *base = rerouting->base;
    enum way way = add_queue(query, base->node_queues[traffic->target], WAY_OPEN);
    for (int step = traffic->route_length - 1; step > 0 && way != WAY_BARRED; step--) {
        int from = traffic->route[step - 1];
        struct parallel_arcs parallel = arcs_between(&base->arcs, from, traffic->route[step]);
        int first = (int)(parallel.first - base->arcs.items);
        enum way best = WAY_BARRED;
        for (int a = first; a < first + parallel.working; a++)
            if (!rerouting->states.failed[a])
                best = better(best, add_queue(query, base->arc_queues[a], way));
        way = add_queue(query, base->node_queues[from], best);
    }
    return way;
}

/* Returns how many profiles it has found. */
static int search_target(struct rerouting *rerouting, const struct path_query *query, int target,
                         bool *wanted) {
    const struct base_routing *base = rerouting->base;
    int found = 0;
    if (!base->distances[target])
        return 0;
    gather_target(rerouting, target, rerouting_distances(rerouting, target));
    rate_nodes(rerouting, query);
    for (int d = base->first_demand[target]; d < base->first_demand[target + 1]; d++) {
        const struct routed_demand *demand = &base->demands[d];
        if (!wanted[demand->profile] || demand->has_sources)
            continue;
        enum way way = WAY_BARRED;
        if (follows_route(rerouting, demand))
            way = rate_route(rerouting, query, &base->model->classes[demand->traffic]);
        else if (rerouting->next.passed[demand->source])
            way = (enum way)rerouting->next.cursor[demand->source];
        wanted[demand->profile] = way != WAY_THROUGH;
        found += way == WAY_THROUGH;
    }
    return found;
}

/* Traffic that ends right behind the queue meets the fewest others, so that target goes first. */
bool rerouting_find_paths(struct rerouting *rerouting, int queue, const bool *allowed,
                          bool *wanted) {
    const struct base_routing *base = rerouting->base;
    const struct queue *crossed = &base->network->queues[queue];
    struct path_query query = {queue, base->network->queue_count, allowed};
    int left = 0;
    for (int p = 0; p < base->profiles->count; p++)
        left += wanted[p];
    left -= search_target(rerouting, &query,
                          crossed->link == NONE ? crossed->node : crossed->far_node, wanted);
    for (int i = 0; left > 0 && i < base->target_count; i++)
        left -= search_target(rerouting, &query, base->targets[i], wanted);
    return left == 0;
}
