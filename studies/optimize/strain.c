#include "studies/optimize/strain.h"

#include "evaluate/exponents/plain_knapsack.h"

/* The exponent, and the overflow as a number of standard deviations, both grow about as the spare
 * capacity does. Near a utilisation of 3/4 that makes their logarithms this much steeper than the
 * logarithm of the load. */
static const double STEEPNESS = 3;

enum { LOGARITHM_WORK = 8, KNAPSACK_WORK = 30, KNAPSACK_ITEM_WORK = 20 };

bool strain_gauge_init(buftail_context *ctx, const struct network *network,
                       const struct optimize_request *request, struct strain_gauge *gauge) {
    enum study_measure measure = request->measure.measure;
    *gauge = (struct strain_gauge){.ctx = ctx, .request = request, .network = network};
    /* Where the sessions are unknown, the search steers by load. */
    if (measure == BY_OVERFLOW && model_has_sessions(network->model))
        gauge->cache = quick_cache_new(ctx, network->model);
    return keep_going(ctx) && class_profiles_build(ctx, &gauge->arena, network->model,
                                                   measures[measure].detail, &gauge->profiles);
}

void strain_gauge_free(struct strain_gauge *gauge) {
    quick_cache_free(gauge->cache);
    arena_free(&gauge->arena);
}

static double strain_of_margin(double margin) { return -log1p(margin) / STEEPNESS; }

/* The least cost for each unit of rate, among the sessions at a queue. */
static double least_price(const struct class_profiles *profiles, const struct queue_loads *loads) {
    double least = INFINITY;
    for (int i = 0; i < loads->count; i++) {
        struct cover_item item;
        loads_cover_items(profiles, &(struct queue_loads){.items = &loads->items[i], .count = 1},
                          &item);
        if (item.limit > 0)
            least = fmin(least, item.cost / item.rate);
    }
    return least;
}

/* The smooth strain is that of the mean of the knapsack and its fractional bound. */
static struct strain exponent_strain(struct strain_gauge *gauge, double capacity,
                                     const struct queue_loads *loads) {
    struct cover cover = {0};
    loads_cover(gauge->ctx, &gauge->profiles, loads, overload_threshold(capacity), NULL, &cover);
    gauge->work += KNAPSACK_WORK + KNAPSACK_ITEM_WORK * loads->count;
    if (!cheaper(cover.lower, gauge->request->target))
        return NO_STRAIN;
    if (cover.lower == 0)
        return (struct strain){log(loads->total / capacity), log(loads->total / capacity)};
    double fractional = fmax(0, capacity - loads->total) * least_price(&gauge->profiles, loads);
    return (struct strain){strain_of_margin(cover.lower),
                           strain_of_margin((cover.lower + fractional) / 2)};
}

/* Mean traffic that exceeds the capacity counts on top, since a probability stops at 1. */
static double overflow_strain(struct strain_gauge *gauge, const struct queue *queue,
                              const struct queue_loads *loads) {
    double log_overflow = cached_log_overflow(gauge->cache, queue, loads, &gauge->work);
    if (log_overflow < log(gauge->request->sampling.min_probability))
        return -INFINITY;
    return strain_of_margin(sqrt(-2 * fmin(0, log_overflow))) +
           fmax(0, log(loads->total / queue->capacity));
}

struct strain strain_of(struct strain_gauge *gauge, int queue, const struct queue_loads *loads) {
    const struct queue *limits = &gauge->network->queues[queue];
    enum study_measure measure = gauge->request->measure.measure;
    gauge->work += LOGARITHM_WORK;
    if (!(loads->total > 0))
        return NO_STRAIN;
    if (measure == BY_EXPONENT)
        return exponent_strain(gauge, limits->capacity, loads);
    double strain =
        gauge->cache ? overflow_strain(gauge, limits, loads) : log(loads->total / limits->capacity);
    return (struct strain){strain, strain};
}
