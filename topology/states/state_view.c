#include "topology/states/state_view.h"

#include "topology/states/visit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Loads that are added up in another order differ by far less than this share. */
static const double ROUNDING = 1e-10;

bool view_base_init(buftail_context *ctx, const struct network *intact, const struct faults *faults,
                    struct view_base *base) {
    *base = (struct view_base){.intact = intact, .faults = faults};
    if (!class_profiles_build(ctx, &base->arena, intact->model, PROFILES_BY_LAW, &base->profiles) ||
        !ARENA_ARRAY(ctx, &base->arena, base->first_members, intact->queue_count))
        return false;
    for (int q = 0; q < intact->named_count; q++)
        for (int member = 0; member < intact->queues[q].members; member++)
            base->first_members[member_queue(intact, q, member)] = q;
    base->loads = queue_loads_of_network(ctx, intact, &base->profiles);
    if (base->loads && reroutes_incrementally(intact->model, &base->profiles))
        base->routing = base_routing_new(ctx, intact, &base->profiles);
    return keep_going(ctx);
}

void view_base_free(struct view_base *base) {
    base_routing_free(base->routing);
    if (base->loads)
        queue_loads_free(base->loads, base->intact->queue_count);
    free(base->loads);
    arena_free(&base->arena);
    *base = (struct view_base){0};
}

bool state_view_init(buftail_context *ctx, const struct view_base *base, struct state_view *view) {
    *view = (struct state_view){.ctx = ctx, .base = base};
    view->rerouting = base->routing ? rerouting_new(ctx, base->routing) : NULL;
    return keep_going(ctx) &&
           joint_outage_init(ctx, &view->arena, base->intact->model, &view->joint);
}

static void drop_routed(struct state_view *view) {
    queue_loads_free(view->routed_loads, view->base->intact->queue_count);
    free(view->routed_loads);
    network_free(view->routed);
    view->routed_loads = NULL;
    view->routed = NULL;
}

void state_view_free(struct state_view *view) {
    drop_routed(view);
    rerouting_free(view->rerouting);
    arena_free(&view->arena);
}

/* Routing in full also words the error for a missing capacity. */
bool view_state(struct state_view *view, const struct fault_set *set) {
    const buftail_model *model = view->base->intact->model;
    const struct outage *outage = join_faults(view->base->faults, set, &view->joint);
    drop_routed(view);
    if (view->rerouting) {
        rerouting_reset(view->rerouting);
        rerouting_fail_outage(view->rerouting, model, outage);
        if (!rerouting_apply(view->rerouting) || !rerouting_lacks_capacity(view->rerouting))
            return keep_going(view->ctx);
    }
    view->routed = route_outage(view->ctx, model, outage);
    if (view->routed)
        view->routed_loads = queue_loads_of_network(view->ctx, view->routed, &view->base->profiles);
    return view->routed_loads != NULL;
}

const struct queue_loads *viewed_loads(const struct state_view *view, int queue) {
    return view->routed ? &view->routed_loads[queue] : rerouting_loads(view->rerouting, queue);
}

bool differs_from_intact(const struct state_view *view, int queue) {
    const struct queue_loads *now = viewed_loads(view, queue), *intact = &view->base->loads[queue];
    bool same = now->count == intact->count;
    for (int i = 0; same && i < now->count; i++)
        same = now->items[i].profile == intact->items[i].profile &&
               fabs(now->items[i].load - intact->items[i].load) <= ROUNDING * intact->items[i].load;
    return !same;
}

bool pair_ways_init(buftail_context *ctx, struct arena *arena, const struct network *network,
                    struct pair_ways *ways) {
    size_t words = (size_t)network->named_count / WORD_BITS + 1;
    ways->words = (int)words;
    return ARENA_ARRAY(ctx, arena, ways->sets, (size_t)ways->pair_count * words) &&
           ARENA_ARRAY(ctx, arena, ways->node_sets, (size_t)network->model->node_count * words) &&
           ARENA_ARRAY(ctx, arena, ways->is_cut, ways->pair_count);
}

void find_viewed_ways(struct state_view *view, struct pair_ways *ways) {
    const struct network *network = view->routed;
    memset(ways->sets, 0, (size_t)ways->pair_count * (size_t)ways->words * sizeof *ways->sets);
    memset(ways->is_cut, 0, (size_t)ways->pair_count * sizeof *ways->is_cut);
    if (!network) {
        rerouting_add_ways(view->rerouting, ways);
        return;
    }
    for (int i = 0; i < network->unroutable_count; i++)
        ways->is_cut[ways->pair_of_class[network->unroutable[i]]] = true;
    for (const struct flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++)
        for (int s = flow->last_stage; s != NONE; s = network->stages[s].parent)
            add_to_set(pair_set(ways, ways->pair_of_class[flow->traffic]),
                       view->base->first_members[network->stages[s].queue]);
}
