/* For each target that the changes touch, the affected demands are taken off their old paths and
 * put on their new ones. */
#include "support/order.h"
#include "topology/rerouting/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool copy_states(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    buftail_context *ctx = rerouting->ctx;
    struct arena *arena = &rerouting->arena;
    size_t arc_count = (size_t)base->arcs.count;
    rerouting->states =
        (struct arc_states){arena_copy(ctx, arena, base->states.weights, arc_count, sizeof(double)),
                            arena_copy(ctx, arena, base->states.failed, arc_count, sizeof(bool)),
                            arena_copy(ctx, arena, base->states.node_failed,
                                       (size_t)base->model->node_count, sizeof(bool)),
                            arena_copy(ctx, arena, base->states.members,
                                       (size_t)base->network->queue_count + 1, sizeof(int))};
    return rerouting->states.members && rerouting->states.weights && rerouting->states.failed &&
           rerouting->states.node_failed;
}

static bool make_scratch(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    buftail_context *ctx = rerouting->ctx;
    struct arena *arena = &rerouting->arena;
    int nodes = base->model->node_count, arcs = base->arcs.count, most_demands = 0;
    for (int n = 0; n < nodes; n++)
        if (base->first_demand[n + 1] - base->first_demand[n] > most_demands)
            most_demands = base->first_demand[n + 1] - base->first_demand[n];
    bool any_route = base->first_route_user[arcs] > 0;
    return ARENA_ARRAY(ctx, arena, rerouting->changed_arcs, arcs) &&
           ARENA_ARRAY(ctx, arena, rerouting->arc_changed, arcs) &&
           ARENA_ARRAY(ctx, arena, rerouting->first_new, nodes + 1) &&
           (!any_route || ARENA_ARRAY(ctx, arena, rerouting->fates, base->model->class_count)) &&
           ARENA_ARRAY(ctx, arena, rerouting->has_cut_route, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->row, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->is_affected, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->affected, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->is_upstream, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->heap.items, 2 * arcs + nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->chosen, most_demands) &&
           ARENA_ARRAY(ctx, arena, rerouting->node_loads, nodes) &&
           ARENA_ARRAY(ctx, arena, rerouting->node_counts, nodes) &&
           next_hops_init(ctx, arena, base, &rerouting->next);
}

struct rerouting *rerouting_new(buftail_context *ctx, const struct base_routing *base) {
    struct rerouting *rerouting = allocate(ctx, 1, sizeof *rerouting);
    if (!rerouting)
        return NULL;
    rerouting->ctx = ctx;
    rerouting->base = base;
    if (copy_states(rerouting) && make_scratch(rerouting) &&
        load_table_init(ctx, &rerouting->arena, base->loads, base->network->queue_count + 1,
                        &rerouting->loads))
        return rerouting;
    rerouting_free(rerouting);
    return NULL;
}

void rerouting_free(struct rerouting *rerouting) {
    if (!rerouting)
        return;
    queue_loads_free(rerouting->loads.own, rerouting->loads.queue_count);
    free(rerouting->new_distances);
    free(rerouting->hit_routes);
    free(rerouting->unroutable);
    arena_free(&rerouting->arena);
    free(rerouting);
}

/* A booking in the load table, which goes by the members that work in the base. */
static struct booking signed_booking(struct rerouting *rerouting, int sign) {
    return (struct booking){
        .members = rerouting->base->states.members, .table = &rerouting->loads, .sign = sign};
}

bool route_from_scratch(buftail_context *ctx, struct base_routing *base) {
    struct rerouting *rerouting = rerouting_new(ctx, base);
    if (!rerouting)
        return false;
    struct booking add = signed_booking(rerouting, 1);
    for (int i = 0; i < base->target_count && keep_going(ctx); i++) {
        int target = base->targets[i];
        find_distances(rerouting, target);
        memcpy(base->distances[target], rerouting->row,
               (size_t)base->model->node_count * sizeof *rerouting->row);
        gather_target(rerouting, target, rerouting->row);
        spread_demands(rerouting, target, &add);
        for (int d = base->first_demand[target]; d < base->first_demand[target + 1]; d++)
            if (base->demands[d].has_route)
                book_route(base, &base->demands[d], &base->states, &add);
    }
    load_table_finish(&rerouting->loads, base->network->queue_count);
    load_table_commit(&rerouting->loads, base->loads);
    rerouting_free(rerouting);
    return keep_going(ctx);
}

static void change_arc(struct rerouting *rerouting, int arc, double weight) {
    rerouting->states.weights[arc] = weight;
    if (!rerouting->arc_changed[arc])
        rerouting->changed_arcs[rerouting->changed_count++] = arc;
    rerouting->arc_changed[arc] = true;
}

void rerouting_set_weight(struct rerouting *rerouting, int direction, double weight) {
    int arc = rerouting->base->direction_arcs[direction];
    if (!rerouting->states.failed[arc] && weight != rerouting->states.weights[arc])
        change_arc(rerouting, arc, weight);
}

static void fail_arc(struct rerouting *rerouting, int arc) {
    if (arc == NONE || rerouting->states.failed[arc])
        return;
    change_arc(rerouting, arc, INFINITY);
    rerouting->states.failed[arc] = rerouting->any_failure = true;
}

void rerouting_fail_link(struct rerouting *rerouting, int link) {
    fail_arc(rerouting, rerouting->base->direction_arcs[2 * link]);
    fail_arc(rerouting, rerouting->base->direction_arcs[2 * link + 1]);
}

void rerouting_keep_members(struct rerouting *rerouting, int link, int working) {
    const struct base_routing *base = rerouting->base;
    for (int direction = 2 * link; direction <= 2 * link + 1; direction++) {
        int arc = base->direction_arcs[direction];
        int queue = arc == NONE ? NONE : base->arc_queues[arc];
        if (queue != NONE && queue < base->network->queue_count)
            rerouting->states.members[queue] = working;
    }
    rerouting->any_failure = true;
}

void rerouting_fail_node(struct rerouting *rerouting, int node) {
    const struct base_routing *base = rerouting->base;
    rerouting->states.node_failed[node] = rerouting->any_failure = true;
    for (int a = base->arcs.first[node]; a < base->arcs.first[node + 1]; a++)
        fail_arc(rerouting, a);
    for (int i = base->first_out[node]; i < base->first_out[node + 1]; i++)
        fail_arc(rerouting, base->outs[i].arc);
}

/* A route that lost a link keeps to the parallel ones, or else is cut and left to its target. */
static bool redo_route(struct rerouting *rerouting, int index) {
    const struct base_routing *base = rerouting->base;
    const struct routed_demand *demand = &base->demands[index];
    if (!demand->has_route || rerouting->fates[index] != ROUTE_UNTOUCHED)
        return true;
    if (!RESERVE(rerouting->ctx, rerouting->hit_routes, rerouting->hit_room,
                 rerouting->hit_count + 1))
        return false;
    rerouting->hit_routes[rerouting->hit_count++] = index;
    struct booking take_off = signed_booking(rerouting, -1), add = signed_booking(rerouting, 1);
    book_route(base, demand, &base->states, &take_off);
    bool whole = route_is_whole(base, demand, rerouting->states.failed);
    rerouting->fates[index] = whole ? ROUTE_REDONE : ROUTE_CUT;
    if (whole)
        book_route(base, demand, &rerouting->states, &add);
    else
        rerouting->has_cut_route[base->model->classes[demand->traffic].target] = true;
    return true;
}

static bool redo_routes(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    for (int i = 0; rerouting->fates && i < rerouting->changed_count; i++) {
        const struct arc *arc = &base->arcs.items[rerouting->changed_arcs[i]];
        struct parallel_arcs parallel = arcs_between(&base->arcs, arc->from, arc->to);
        /* A weight matters only to the order in which parallel links are dealt their sources. */
        if (!rerouting->states.failed[rerouting->changed_arcs[i]] && parallel.working == 1)
            continue;
        ptrdiff_t first = parallel.first - base->arcs.items;
        for (int k = base->first_route_user[first]; k < base->first_route_user[first + 1]; k++)
            if (!redo_route(rerouting, base->route_users[k]))
                return false;
    }
    return true;
}

/* Chooses the demands whose shortest paths may change; if `with_cut`, also the routes just cut. */
static void choose_demands(struct rerouting *rerouting, int target, bool with_cut) {
    const struct base_routing *base = rerouting->base;
    const struct routed_demand *end = base->demands + base->first_demand[target + 1];
    int count = 0;
    for (const struct routed_demand *demand = base->demands + base->first_demand[target];
         demand < end; demand++) {
        rerouting->chosen[count] = demand;
        count += demand->has_route ? with_cut && !follows_route(rerouting, demand)
                                   : rerouting->is_upstream[demand->source];
    }
    rerouting->chosen_count = count;
    rerouting->work += (base->first_demand[target + 1] - base->first_demand[target]) / 2;
}

static bool note_lost_demands(struct rerouting *rerouting, const double *old, const double *row) {
    for (int i = 0; i < rerouting->chosen_count; i++) {
        const struct routed_demand *demand = rerouting->chosen[i];
        if (isfinite(row[demand->source])) {
            rerouting->rerouted_count += demand->has_route;
        } else if (demand->has_route || isfinite(old[demand->source])) {
            if (!RESERVE(rerouting->ctx, rerouting->unroutable, rerouting->unroutable_room,
                         rerouting->unroutable_count + 1))
                return false;
            rerouting->unroutable[rerouting->unroutable_count++] = demand->traffic;
        }
    }
    return true;
}

static bool keep_distances(struct rerouting *rerouting, int target, size_t *count) {
    if (!RESERVE(rerouting->ctx, rerouting->new_distances, rerouting->new_room,
                 *count + (size_t)rerouting->affected_count))
        return false;
    for (int i = 0; i < rerouting->affected_count; i++) {
        int node = rerouting->affected[i];
        if (rerouting->row[node] != rerouting->base->distances[target][node])
            rerouting->new_distances[(*count)++] =
                (struct node_distance){rerouting->row[node], node};
    }
    return true;
}

static bool redo_target(struct rerouting *rerouting, int target, size_t *new_count) {
    const struct base_routing *base = rerouting->base;
    const double *old = base->distances[target];
    bool touched = repair_distances(rerouting, target), cut = rerouting->has_cut_route[target];
    if (!rerouting->any_diverted && !cut)
        return !touched || keep_distances(rerouting, target, new_count);
    const double *row = touched ? rerouting->row : old;
    struct booking take_off = signed_booking(rerouting, -1), add = signed_booking(rerouting, 1);
    rerouting->has_cut_route[target] = false;
    choose_demands(rerouting, target, false);
    gather_next_hops(rerouting, target, old, base->states.weights);
    spread_demands(rerouting, target, &take_off);
    if (cut)
        choose_demands(rerouting, target, true);
    gather_next_hops(rerouting, target, row, rerouting->states.weights);
    spread_demands(rerouting, target, &add);
    return note_lost_demands(rerouting, old, row) && keep_distances(rerouting, target, new_count);
}

/* The members that are left share what the bundle carries. */
static void rehash_bundles(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    for (int q = 0; rerouting->any_failure && q < base->network->named_count; q++)
        if (rerouting->states.members[q] != base->states.members[q])
            load_table_scale(&rerouting->loads, q,
                             (double)base->states.members[q] / rerouting->states.members[q]);
}

bool rerouting_apply(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    size_t new_count = 0;
    if (!redo_routes(rerouting))
        return false;
    for (int n = 0; n < base->model->node_count; n++) {
        if (base->distances[n] && !redo_target(rerouting, n, &new_count))
            return false;
        rerouting->first_new[n + 1] = new_count;
    }
    rerouting->applied = true;
    rehash_bundles(rerouting);
    load_table_finish(&rerouting->loads, base->network->queue_count);
    rerouting->work += 4 * rerouting->loads.touched_count;
    if (rerouting->unroutable_count > 1)
        qsort(rerouting->unroutable, (size_t)rerouting->unroutable_count, sizeof(int), rising_ints);
    return keep_going(rerouting->ctx);
}

/* Makes `to` agree with `from`, which differs from it only by the changes, and forgets those. */
static void end_changes(struct rerouting *rerouting, const struct arc_states *from,
                        const struct arc_states *to) {
    while (rerouting->changed_count > 0) {
        int arc = rerouting->changed_arcs[--rerouting->changed_count];
        to->weights[arc] = from->weights[arc];
        to->failed[arc] = from->failed[arc];
        rerouting->arc_changed[arc] = false;
    }
    if (rerouting->any_failure) {
        memcpy(to->node_failed, from->node_failed,
               (size_t)rerouting->base->model->node_count * sizeof *to->node_failed);
        memcpy(to->members, from->members,
               (size_t)rerouting->base->network->named_count * sizeof *to->members);
    }
    while (rerouting->hit_count > 0)
        rerouting->fates[rerouting->hit_routes[--rerouting->hit_count]] = ROUTE_UNTOUCHED;
    rerouting->any_failure = rerouting->applied = false;
    rerouting->unroutable_count = rerouting->rerouted_count = 0;
}

void rerouting_reset(struct rerouting *rerouting) {
    load_table_reset(&rerouting->loads);
    end_changes(rerouting, &rerouting->base->states, &rerouting->states);
}

void rerouting_commit(struct rerouting *rerouting, struct base_routing *base) {
    for (int n = 0; n < base->model->node_count; n++)
        for (size_t i = rerouting->first_new[n]; i < rerouting->first_new[n + 1]; i++)
            base->distances[n][rerouting->new_distances[i].node] =
                rerouting->new_distances[i].distance;
    for (int i = 0; i < rerouting->hit_count; i++)
        if (rerouting->fates[rerouting->hit_routes[i]] == ROUTE_CUT)
            base->demands[rerouting->hit_routes[i]].has_route = false;
    load_table_commit(&rerouting->loads, base->loads);
    end_changes(rerouting, &rerouting->states, &base->states);
}
