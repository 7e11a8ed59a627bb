/* The weakest exponent is the least plain knapsack, and one of the queues that have it attains it.
 * Loads by profile tell which, if only one has it or if one of two short proofs succeeds. */
#include "evaluate/exponents/outage_weakest.h"

#include "evaluate/exponents/plain_knapsack.h"
#include "support/order.h"

#include <stdlib.h>

/* Bounds on mean inputs that are still too wide after this many rounds are left to the solver. */
enum { MOST_ROUNDS = 12 };

struct tied_queue {
    double utilisation;
    int queue;
};

struct ties {
    const struct state_loads *loads;
    struct arena arena;
    struct tied_queue *queues; /* those with the least knapsack, busiest first */
    int count;
};

static double capacity_of(const struct state_loads *loads, int queue) {
    return loads->intact->queues[queue].capacity;
}

static int busiest_first(const void *left, const void *right) {
    const struct tied_queue *a = left, *b = right;
    int sign = order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

static bool list_ties(buftail_context *ctx, const struct cover *covers, double least,
                      struct ties *ties) {
    const struct state_loads *loads = ties->loads;
    if (!ARENA_ARRAY(ctx, &ties->arena, ties->queues, loads->intact->queue_count))
        return false;
    for (int q = 0; q < loads->intact->named_count; q++)
        if (!cheaper(least, covers[q].lower))
            ties->queues[ties->count++] = (struct tied_queue){
                without_noise(loads->queues[q].total / capacity_of(loads, q)), q};
    qsort(ties->queues, (size_t)ties->count, sizeof *ties->queues, busiest_first);
    return true;
}

/* The busiest tied queue attains its knapsack if the sessions have paths on which no other queue
 * could be overloaded by all of them together. Returns that queue, or NONE. */
static int place_sessions(buftail_context *ctx, struct ties *ties) {
    const struct state_loads *loads = ties->loads;
    int queue = ties->queues[0].queue;
    const struct queue_loads *here = &loads->queues[queue];
    struct cover cover;
    double *counts, rate = 0;
    bool *wanted, *allowed;
    if (!ARENA_ARRAY(ctx, &ties->arena, counts, here->count) ||
        !ARENA_ARRAY(ctx, &ties->arena, wanted, loads->profiles->count) ||
        !ARENA_ARRAY(ctx, &ties->arena, allowed, loads->intact->queue_count) ||
        !loads_cover(ctx, loads->profiles, here, overload_threshold(capacity_of(loads, queue)),
                     counts, &cover))
        return NONE;
    for (int i = 0; i < here->count; i++) {
        int profile = here->items[i].profile;
        wanted[profile] = counts[i] > 0;
        rate +=
            wanted[profile] ? counts[i] * class_excess_rate(loads->profiles->samples[profile]) : 0;
    }
    for (int q = 0; q < loads->intact->named_count; q++)
        allowed[q] = loads->queues[q].total + rate <= capacity_of(loads, q);
    return rerouting_find_paths(loads->rerouting, queue, allowed, wanted) ? queue : NONE;
}

/* Inputs fall as scales do, and scales fall as inputs rise. So upper bounds on all inputs give
 * lower bounds, and the other way round. */
static bool bound_inputs(const struct state_loads *loads, const double *opposite, double *scales,
                         double *bounds) {
    for (int q = 0; q < loads->intact->named_count; q++)
        scales[q] = fmin(1, capacity_of(loads, q) / opposite[q]);
    return rerouting_scaled_inputs(loads->rerouting, scales, bounds);
}

/* Mean traffic overloads all the tied queues, but one may shield the next. Returns the busiest that
 * is still overloaded by what reaches it, or NONE. */
static int find_unstable(buftail_context *ctx, struct ties *ties) {
    const struct state_loads *loads = ties->loads;
    int count = loads->intact->queue_count, first = 0;
    double *low, *high, *scales;
    if (!ARENA_ARRAY(ctx, &ties->arena, low, count) ||
        !ARENA_ARRAY(ctx, &ties->arena, high, count) ||
        !ARENA_ARRAY(ctx, &ties->arena, scales, count))
        return NONE;
    for (int q = 0; q < count; q++)
        high[q] = loads->queues[q].total;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!(round % 2 ? bound_inputs(loads, low, scales, high)
                        : bound_inputs(loads, high, scales, low)))
            return NONE;
        for (; first < ties->count; first++) {
            int queue = ties->queues[first].queue;
            if (overloads(low[queue], capacity_of(loads, queue)))
                return queue;
            if (overloads(high[queue], capacity_of(loads, queue)))
                break;
        }
    }
    return NONE;
}

/* The queue that is proved to attain the least knapsack, or NONE. */
static int prove_weakest(buftail_context *ctx, const struct weakest_query *query, double least) {
    struct ties ties = {.loads = query->loads};
    int queue = NONE;
    if (list_ties(ctx, query->covers, least, &ties) &&
        !cheaper(least, query->covers[ties.queues[0].queue].cost)) {
        if (ties.count == 1)
            queue = ties.queues[0].queue;
        else
            queue = least == 0 ? find_unstable(ctx, &ties) : place_sessions(ctx, &ties);
    }
    arena_free(&ties.arena);
    return queue;
}

/* A lower bound on the cost of a tie. */
static bool bound_ties(buftail_context *ctx, const struct state_loads *loads, double *cost) {
    for (int q = 0; q < loads->intact->named_count; q++) {
        struct cover cover;
        if (!loads_cover(ctx, loads->profiles, &loads->queues[q],
                         tie_threshold(capacity_of(loads, q)), NULL, &cover))
            return false;
        *cost = fmin(*cost, cover.lower);
    }
    return true;
}

static bool settle_by_loads(buftail_context *ctx, const struct weakest_query *query,
                            struct weakest *weakest) {
    const struct state_loads *loads = query->loads;
    double least = INFINITY;
    for (int q = 0; q < loads->intact->named_count; q++)
        least = fmin(least, query->covers[q].lower);
    *weakest = (struct weakest){.queue = NONE, .exponent = {least, least}, .tie_cost = least};
    if (!isnan(query->min_exponent) && reaches(least, query->min_exponent) &&
        !(bound_ties(ctx, loads, &weakest->tie_cost) &&
          reaches(weakest->tie_cost, query->min_exponent)))
        return false;
    if (isinf(least))
        return true;
    weakest->queue = prove_weakest(ctx, query, least);
    if (weakest->queue != NONE)
        weakest->utilisation =
            loads->queues[weakest->queue].total / capacity_of(loads, weakest->queue);
    return weakest->queue != NONE;
}

bool find_outage_weakest(buftail_context *ctx, const struct weakest_query *query,
                         struct weakest *weakest) {
    const struct state_loads *loads = query->loads;
    if (loads->network)
        return find_weakest_with(ctx, loads->network, query->effort, weakest);
    if (settle_by_loads(ctx, query, weakest))
        return true;
    struct network *network =
        keep_going(ctx) ? route_outage(ctx, loads->intact->model, query->outage) : NULL;
    bool found = find_weakest_with(ctx, network, query->effort, weakest);
    network_free(network);
    return found;
}
