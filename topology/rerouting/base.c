/* The tables of a base routing. */
#include "topology/rerouting/state.h"

#include <math.h>
#include <stdlib.h>

/* One gibibyte of distances. */
static const double MOST_DISTANCES = 1 << 27;

/* While the least weight is ten times the tolerance of the longest possible path, no weight is lost
 * in a tie, from whichever end the path is measured. */
static const double LEAST_WEIGHT_SHARE = 10 * LENGTH_TOLERANCE;

static bool deals_sources_to_members(const buftail_model *model) {
    bool bundles = false, sources = false;
    for (int l = 0; l < model->link_count; l++)
        bundles |= model->links[l].members > 1;
    for (int c = 0; bundles && c < model->class_count; c++)
        sources |= model->classes[c].sources > 0;
    return sources;
}

bool rerouting_suits(const buftail_model *model) {
    if (deals_sources_to_members(model))
        return false;
    double least = INFINITY, sum = 0;
    for (const struct link *link = model->links; link < model->links + model->link_count; link++) {
        if (!(link->weight > 0))
            return false;
        least = fmin(least, link->weight);
        sum += isfinite(link->weight) ? link->weight : 0;
    }
    double most_targets = fmin(model->node_count, model->class_count);
    return least >= LEAST_WEIGHT_SHARE * sum && most_targets * model->node_count <= MOST_DISTANCES;
}

/* Parallel links that tie on a shortest path go by their order in the model. So that this holds
 * whatever the weights become, the arcs are sorted as if all had the same. */
static bool sort_arcs(buftail_context *ctx, struct base_routing *base) {
    buftail_model unweighted = *base->model;
    unweighted.links = arena_copy(ctx, &base->arena, unweighted.links,
                                  (size_t)unweighted.link_count, sizeof *unweighted.links);
    for (int l = 0; unweighted.links && l < unweighted.link_count; l++)
        unweighted.links[l].weight = 1;
    return unweighted.links && arcs_build(ctx, &base->arena, &unweighted, &base->arcs);
}

static bool list_arcs(buftail_context *ctx, struct base_routing *base) {
    const buftail_model *model = base->model;
    struct arena *arena = &base->arena;
    if (!sort_arcs(ctx, base))
        return false;
    int count = base->arcs.count;
    if (!ARENA_ARRAY(ctx, arena, base->ins, count) || !ARENA_ARRAY(ctx, arena, base->outs, count) ||
        !ARENA_ARRAY(ctx, arena, base->first_out, model->node_count + 1) ||
        !ARENA_ARRAY(ctx, arena, base->direction_arcs, 2 * model->link_count) ||
        !ARENA_ARRAY(ctx, arena, base->states.weights, count) ||
        !ARENA_ARRAY(ctx, arena, base->states.failed, count) ||
        !ARENA_ARRAY(ctx, arena, base->states.node_failed, model->node_count))
        return false;
    for (int d = 0; d < 2 * model->link_count; d++)
        base->direction_arcs[d] = NONE;
    for (int a = 0; a < count; a++) {
        const struct arc *arc = &base->arcs.items[a];
        base->ins[a] = (struct neighbour){arc->from, a};
        base->first_out[arc->from]++;
        base->direction_arcs[direction_index(model, arc->link, arc->to)] = a;
        base->states.weights[a] = arc->failed ? INFINITY : model->links[arc->link].weight;
        base->states.failed[a] = arc->failed;
    }
    for (int n = 0; n < model->node_count; n++) {
        base->first_out[n + 1] += base->first_out[n];
        base->states.node_failed[n] = model->nodes[n].failed;
    }
    for (int a = count - 1; a >= 0; a--) {
        const struct arc *arc = &base->arcs.items[a];
        base->outs[--base->first_out[arc->from]] = (struct neighbour){arc->to, a};
    }
    return true;
}

static bool map_queues(buftail_context *ctx, struct base_routing *base) {
    const buftail_model *model = base->model;
    const struct network *network = base->network;
    if (!ARENA_ARRAY(ctx, &base->arena, base->arc_queues, base->arcs.count) ||
        !ARENA_ARRAY(ctx, &base->arena, base->node_queues, model->node_count) ||
        !ARENA_ARRAY(ctx, &base->arena, base->states.members, network->queue_count + 1) ||
        !ARENA_ARRAY(ctx, &base->arena, base->loads, network->queue_count + 1))
        return false;
    bool any_capacity = false;
    for (int l = 0; l < model->link_count; l++)
        any_capacity |= isfinite(model->links[l].capacity);
    for (int a = 0; a < base->arcs.count; a++) {
        bool lacking = any_capacity && isnan(model->links[base->arcs.items[a].link].capacity);
        base->arc_queues[a] = lacking ? network->queue_count : NONE;
    }
    for (int n = 0; n < model->node_count; n++)
        base->node_queues[n] = NONE;
    for (int q = 0; q < network->named_count; q++) {
        const struct queue *queue = &network->queues[q];
        base->states.members[q] = queue->members;
        if (queue->link == NONE)
            base->node_queues[queue->node] = q;
        else
            base->arc_queues[base->direction_arcs[direction_index(model, queue->link,
                                                                  queue->far_node)]] = q;
    }
    return true;
}

static bool list_demands(buftail_context *ctx, struct base_routing *base) {
    const buftail_model *model = base->model;
    if (!ARENA_ARRAY(ctx, &base->arena, base->demands, model->class_count) ||
        !ARENA_ARRAY(ctx, &base->arena, base->first_demand, model->node_count + 1))
        return false;
    int *sorted = classes_by_profile(ctx, base->profiles, model->class_count);
    if (!sorted)
        return false;
    for (int c = 0; c < model->class_count; c++)
        base->first_demand[model->classes[c].target]++;
    for (int n = 0; n < model->node_count; n++)
        base->first_demand[n + 1] += base->first_demand[n];
    for (int i = model->class_count - 1; i >= 0; i--) {
        const struct traffic_class *traffic = &model->classes[sorted[i]];
        base->demands[--base->first_demand[traffic->target]] =
            (struct routed_demand){.load = traffic->load,
                                   .source = traffic->source,
                                   .profile = base->profiles->of_class[sorted[i]],
                                   .traffic = sorted[i],
                                   .has_route = traffic->route_length > 1,
                                   .has_sources = traffic->sources > 0};
    }
    free(sorted);
    for (int i = 0; i < base->network->rerouted_count; i++) {
        int traffic = base->network->rerouted[i];
        struct routed_demand *demand =
            &base->demands[base->first_demand[model->classes[traffic].target]];
        while (demand->traffic != traffic)
            demand++;
        demand->has_route = false;
    }
    return true;
}

static bool list_targets(buftail_context *ctx, struct base_routing *base) {
    int node_count = base->model->node_count;
    if (!ARENA_ARRAY(ctx, &base->arena, base->targets, node_count) ||
        !ARENA_ARRAY(ctx, &base->arena, base->distances, node_count))
        return false;
    for (int n = 0; n < node_count; n++) {
        if (base->first_demand[n] == base->first_demand[n + 1])
            continue;
        base->targets[base->target_count++] = n;
        if (!ARENA_ARRAY(ctx, &base->arena, base->distances[n], node_count))
            return false;
    }
    return true;
}

struct base_routing *base_routing_new(buftail_context *ctx, const struct network *network,
                                      const struct class_profiles *profiles) {
    struct base_routing *base = allocate(ctx, 1, sizeof *base);
    if (!base)
        return NULL;
    base->network = network;
    base->profiles = profiles;
    base->model = network->model;
    if (list_arcs(ctx, base) && map_queues(ctx, base) && list_demands(ctx, base) &&
        list_targets(ctx, base) && index_routes(ctx, base) && route_from_scratch(ctx, base))
        return base;
    base_routing_free(base);
    return NULL;
}

void base_routing_free(struct base_routing *base) {
    if (!base)
        return;
    queue_loads_free(base->loads, base->network->queue_count + 1);
    arena_free(&base->arena);
    free(base);
}
