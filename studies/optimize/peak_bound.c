/* Give each queue a price p >= 0. Every routing pays at least what the cheapest paths cost, and at
 * most its peak utilisation times the sum of p C. So any prices give a bound, and by the duality of
 * linear programs the best prices give the least peak of a fractional routing.
 *
 * Prices are found by multiplicative weights: each round raises those of the queues that the
 * cheapest paths fill most. */
#include "studies/optimize/peak_bound.h"

#include "support/containers/node_heap.h"
#include "support/order.h"
#include "topology/routing/arcs.h"

#include <math.h>
#include <stdlib.h>

static const double USUAL_WORK = 1e7;
static const double MOST_ROUNDS = 2000, FEWEST_ROUNDS = 20;

/* Takes off more than the rounding of the sums can have added. */
static const double SAFETY = 1 - 1e-12;

struct free_demand {
    int source, next; /* among those of its target */
    double load;
};

struct pricing {
    const struct network *network;
    struct arena arena;
    struct arcs arcs;
    int *arc_queues, *node_queues; /* one past the last where there is none; its price is 0 */
    bool *usable;                  /* for each arc */
    struct free_demand *demands;
    int *first_demand, target_count;
    /* For each queue: */
    double *fixed_loads, *loads, *prices, *scores, *mean_prices;
    /* For each node, towards one target: */
    double *costs, *flows;
    int *next_arcs, *settled;
    struct node_heap heap;
};

/* A bundle is priced as a whole, under its first member's queue. */
static double whole_capacity(const struct network *network, int queue) {
    return network->queues[queue].capacity * network->queues[queue].members;
}

static bool map_queues(buftail_context *ctx, bool by_weights, struct pricing *pricing) {
    const struct network *network = pricing->network;
    const buftail_model *model = network->model;
    int *direction_queues;
    if (!ARENA_ARRAY(ctx, &pricing->arena, direction_queues, 2 * model->link_count))
        return false;
    for (int d = 0; d < 2 * model->link_count; d++)
        direction_queues[d] = network->queue_count;
    for (int n = 0; n < model->node_count; n++)
        pricing->node_queues[n] = network->queue_count;
    bool any_capacity = false;
    for (int q = 0; q < network->named_count; q++) {
        const struct queue *queue = &network->queues[q];
        any_capacity |= queue->link != NONE;
        if (queue->link == NONE)
            pricing->node_queues[queue->node] = q;
        else
            direction_queues[direction_index(model, queue->link, queue->far_node)] = q;
    }
    for (int a = 0; a < pricing->arcs.count; a++) {
        const struct arc *arc = &pricing->arcs.items[a];
        pricing->arc_queues[a] = direction_queues[direction_index(model, arc->link, arc->to)];
        pricing->usable[a] = !arc->failed && !(by_weights && isinf(arc->weight)) &&
                             !(any_capacity && isnan(model->links[arc->link].capacity));
    }
    return true;
}

/* Weights can move whole sources among the parallel links of a route, so those count as free. */
static bool keeps_route(const struct pricing *pricing, int traffic) {
    const struct network *network = pricing->network;
    const struct traffic_class *routed = &network->model->classes[traffic];
    return routed->route_length > 0 && !(routed->sources > 0 && pricing->arcs.any_parallel) &&
           !(network->rerouted_count > 0 &&
             bsearch(&traffic, network->rerouted, (size_t)network->rerouted_count, sizeof traffic,
                     rising_ints));
}

static void list_demands(bool by_weights, struct pricing *pricing) {
    const struct network *network = pricing->network;
    for (int n = 0; n < network->model->node_count; n++)
        pricing->first_demand[n] = NONE;
    for (int f = 0; f < network->flow_count; f++) {
        const struct flow *flow = &network->flows[f];
        const struct traffic_class *traffic = flow_class(network, f);
        if (by_weights && keeps_route(pricing, flow->traffic)) {
            for (int s = flow->last_stage; s != NONE; s = network->stages[s].parent)
                pricing->fixed_loads[network->stages[s].queue] +=
                    flow->load * network->queues[network->stages[s].queue].members;
        } else if (f == 0 || flow[-1].traffic != flow->traffic) {
            int *first = &pricing->first_demand[traffic->target];
            pricing->target_count += *first == NONE;
            pricing->demands[flow->traffic] =
                (struct free_demand){traffic->source, *first, traffic->load};
            *first = flow->traffic;
        }
    }
}

static bool prepare(buftail_context *ctx, bool by_weights, struct pricing *pricing) {
    const buftail_model *model = pricing->network->model;
    struct arena *arena = &pricing->arena;
    int nodes = model->node_count, queues = pricing->network->queue_count + 1;
    if (!arcs_build(ctx, arena, model, &pricing->arcs) ||
        !ARENA_ARRAY(ctx, arena, pricing->arc_queues, pricing->arcs.count) ||
        !ARENA_ARRAY(ctx, arena, pricing->usable, pricing->arcs.count) ||
        !ARENA_ARRAY(ctx, arena, pricing->heap.items, pricing->arcs.count + 1) ||
        !ARENA_ARRAY(ctx, arena, pricing->demands, model->class_count) ||
        !ARENA_ARRAY(ctx, arena, pricing->fixed_loads, queues) ||
        !ARENA_ARRAY(ctx, arena, pricing->loads, queues) ||
        !ARENA_ARRAY(ctx, arena, pricing->prices, queues) ||
        !ARENA_ARRAY(ctx, arena, pricing->scores, queues) ||
        !ARENA_ARRAY(ctx, arena, pricing->mean_prices, queues) ||
        !ARENA_ARRAY(ctx, arena, pricing->node_queues, nodes) ||
        !ARENA_ARRAY(ctx, arena, pricing->first_demand, nodes) ||
        !ARENA_ARRAY(ctx, arena, pricing->costs, nodes) ||
        !ARENA_ARRAY(ctx, arena, pricing->flows, nodes) ||
        !ARENA_ARRAY(ctx, arena, pricing->next_arcs, nodes) ||
        !ARENA_ARRAY(ctx, arena, pricing->settled, nodes) || !map_queues(ctx, by_weights, pricing))
        return false;
    list_demands(by_weights, pricing);
    return true;
}

/* Returns how many nodes reach the target. */
static int find_cheapest_paths(struct pricing *pricing, int target) {
    const struct arcs *arcs = &pricing->arcs;
    int count = 0;
    for (int n = 0; n < pricing->network->model->node_count; n++) {
        pricing->costs[n] = INFINITY;
        pricing->flows[n] = 0;
    }
    pricing->costs[target] = 0;
    node_heap_push(&pricing->heap, target, 0);
    while (pricing->heap.count > 0) {
        struct node_distance nearest = node_heap_pop(&pricing->heap);
        if (nearest.distance > pricing->costs[nearest.node])
            continue;
        pricing->settled[count++] = nearest.node;
        double onward = nearest.distance + pricing->prices[pricing->node_queues[nearest.node]];
        for (int a = arcs->first[nearest.node]; a < arcs->first[nearest.node + 1]; a++) {
            double cost = onward + pricing->prices[pricing->arc_queues[a]];
            int from = arcs->items[a].from;
            if (pricing->usable[a] && cost < pricing->costs[from]) {
                pricing->costs[from] = cost;
                pricing->next_arcs[from] = a;
                node_heap_push(&pricing->heap, from, cost);
            }
        }
    }
    return count;
}

/* Sends all traffic the cheapest way, and returns the bound of the present prices. */
static double route_by_price(struct pricing *pricing) {
    const struct network *network = pricing->network;
    for (int q = 0; q <= network->queue_count; q++)
        pricing->loads[q] = pricing->fixed_loads[q];
    for (int target = 0; target < network->model->node_count; target++) {
        if (pricing->first_demand[target] == NONE)
            continue;
        int count = find_cheapest_paths(pricing, target);
        for (int d = pricing->first_demand[target]; d != NONE; d = pricing->demands[d].next)
            pricing->flows[pricing->demands[d].source] += pricing->demands[d].load;
        for (int i = count - 1; i > 0; i--) {
            int node = pricing->settled[i], arc = pricing->next_arcs[node];
            pricing->loads[pricing->node_queues[node]] += pricing->flows[node];
            pricing->loads[pricing->arc_queues[arc]] += pricing->flows[node];
            pricing->flows[pricing->arcs.items[arc].to] += pricing->flows[node];
        }
        pricing->loads[pricing->node_queues[target]] += pricing->flows[target];
    }
    double paid = 0, worth = 0;
    for (int q = 0; q < network->named_count; q++) {
        paid += pricing->prices[q] * pricing->loads[q];
        worth += pricing->prices[q] * whole_capacity(network, q);
    }
    return worth > 0 ? paid / worth : 0;
}

/* p C = exp(score), and the score grows by a share of the utilisation over the bound. */
static void raise_prices(struct pricing *pricing, double step, double bound) {
    const struct network *network = pricing->network;
    double most = -INFINITY, sum = 0;
    for (int q = 0; q < network->named_count; q++) {
        double excess = pricing->loads[q] / whole_capacity(network, q) / bound;
        pricing->scores[q] += step * fmin(excess, 1 / step + 2);
        most = fmax(most, pricing->scores[q]);
    }
    for (int q = 0; q < network->named_count; q++) {
        pricing->prices[q] = exp(fmax(pricing->scores[q] - most, -200));
        sum += pricing->prices[q];
    }
    for (int q = 0; q < network->named_count; q++)
        pricing->prices[q] /= sum * whole_capacity(network, q);
}

/* The tightest bound is often that of a cut, where a few queues share one price and the rest have
 * none. So the dearest queues are tried as cuts. */
static double try_cuts(struct pricing *pricing, int tries) {
    int count = pricing->network->named_count;
    double bound = 0, last = INFINITY;
    for (int q = 0; q < count; q++)
        pricing->prices[q] = 0;
    for (int i = 0; i < tries && i < count; i++) {
        int dearest = NONE;
        for (int q = 0; q < count; q++)
            if (pricing->prices[q] == 0 && pricing->mean_prices[q] <= last &&
                (dearest == NONE || pricing->mean_prices[q] > pricing->mean_prices[dearest]))
                dearest = q;
        if (dearest == NONE)
            break;
        last = pricing->mean_prices[dearest];
        pricing->prices[dearest] = 1;
        bound = fmax(bound, route_by_price(pricing));
    }
    return bound;
}

static double tighten(buftail_context *ctx, struct pricing *pricing, int rounds) {
    int count = pricing->network->named_count;
    for (int q = 0; q < count; q++)
        pricing->prices[q] = 1 / whole_capacity(pricing->network, q);
    double bound = route_by_price(pricing);
    for (int round = 0; round < rounds && bound > 0 && keep_going(ctx); round++) {
        raise_prices(pricing, 2 / sqrt(1.0 + round) * (1 - round / (rounds + 1.0)), bound);
        bound = fmax(bound, route_by_price(pricing));
        for (int q = 0; 2 * round >= rounds && q < count; q++)
            pricing->mean_prices[q] += pricing->prices[q];
    }
    for (int q = 0; q < count; q++)
        pricing->prices[q] = pricing->mean_prices[q];
    bound = fmax(bound, route_by_price(pricing));
    return fmax(bound, try_cuts(pricing, 4 + rounds / 20));
}

bool find_peak_bound(buftail_context *ctx, const struct network *network, bool by_weights,
                     double effort, double *bound) {
    struct pricing pricing = {.network = network};
    if (prepare(ctx, by_weights, &pricing)) {
        double round_work =
            (pricing.target_count + 1.0) * (pricing.arcs.count + 4.0 * network->model->node_count);
        double rounds =
            fmax(FEWEST_ROUNDS, fmin(USUAL_WORK / round_work, MOST_ROUNDS)) * fmin(effort, 1e4);
        *bound = tighten(ctx, &pricing, (int)rounds + 1) * SAFETY;
    }
    arena_free(&pricing.arena);
    return keep_going(ctx);
}
