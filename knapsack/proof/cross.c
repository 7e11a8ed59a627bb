#include "knapsack/proof/cross.h"

#include <stdlib.h>

enum { FIRST_TRACKED_STAGES = 3000 };

void cross_free(struct cross_traffic *cross) {
    free(cross->tracked);
    free(cross->unscaled);
    free(cross->rates);
    free(cross->values);
}

static bool make_scratch(buftail_context *ctx, struct cross_traffic *cross, int count) {
    return RESERVE(ctx, cross->rates, cross->rate_room, count) &&
           RESERVE(ctx, cross->values, cross->value_room, count);
}

bool cross_track(buftail_context *ctx, struct cross_traffic *cross, int queue) {
    cross->tracked[queue] = feeders_of(ctx, cross->cache, queue);
    return cross->tracked[queue] && make_scratch(ctx, cross, cross->tracked[queue]->count);
}

/* Fills the scratch with each feeder's mean input; NULL scales are all 1. */
static void spread_mean(struct cross_traffic *cross, const struct feeder_tree *tree,
                        const double *scales) {
    double *rates = cross->rates;
    for (int v = 0; v < tree->count; v++)
        rates[v] = tree->feeders[v].load;
    for (int v = tree->count - 1; v > 0; v--)
        rates[tree->feeders[v].parent] += rates[v] * (scales ? scales[tree->feeders[v].queue] : 1);
    *cross->work_left -= 2 * tree->count;
}

static bool track_nearest(buftail_context *ctx, struct cross_traffic *cross) {
    const int *first = cross->network->queue_first;
    for (int v = 1, stages = 0; v < cross->tree->count && stages < FIRST_TRACKED_STAGES; v++) {
        int q = cross->tree->feeders[v].queue;
        if (cross->tracked[q])
            continue;
        stages += first[q + 1] - first[q];
        if (!cross_track(ctx, cross, q))
            return false;
    }
    return true;
}

bool cross_init(buftail_context *ctx, struct cross_traffic *cross, const struct network *network,
                struct feeder_cache *cache, int queue, int64_t *work_left) {
    size_t count = (size_t)network->queue_count;
    *cross = (struct cross_traffic){.network = network, .cache = cache};
    cross->work_left = work_left;
    cross->tree = feeders_of(ctx, cache, queue);
    cross->tracked = allocate(ctx, count, sizeof(const struct feeder_tree *));
    cross->unscaled = allocate(ctx, count, sizeof *cross->unscaled);
    if (!cross->tree || !cross->tracked || !cross->unscaled ||
        !make_scratch(ctx, cross, cross->tree->count))
        return false;
    for (int q = 0; q < network->queue_count; q++)
        cross->unscaled[q] = network->queues[q].load;
    spread_mean(cross, cross->tree, NULL);
    for (int v = 0; v < cross->tree->count; v++) {
        double *rate = &cross->unscaled[cross->tree->feeders[v].queue];
        *rate = *rate > cross->rates[v] ? *rate - cross->rates[v] : 0;
    }
    return track_nearest(ctx, cross);
}

/* All that reaches the queue, less what is bound for the root. */
void cross_rates(struct cross_traffic *cross, const double *scales, const bool *wanted,
                 double *rates) {
    for (int q = 0; q < cross->network->queue_count; q++)
        if (wanted[q]) {
            spread_mean(cross, cross->tracked[q], scales);
            rates[q] = cross->rates[0];
        }
    spread_mean(cross, cross->tree, scales);
    for (int v = 0; v < cross->tree->count; v++) {
        int q = cross->tree->feeders[v].queue;
        if (wanted[q])
            rates[q] = rates[q] > cross->rates[v] ? rates[q] - cross->rates[v] : 0;
    }
}

/* values[v] is the worth, further on, of a unit of rate that enters feeder v. */
static void add_throttle_worth(struct cross_traffic *cross, const struct feeder_tree *tree,
                               const double *scales, const double *worth, double *throttle_worth) {
    bool bound_for_root = tree == cross->tree;
    spread_mean(cross, tree, scales);
    cross->values[0] = bound_for_root ? 0 : worth[tree->feeders[0].queue];
    for (int v = 1; v < tree->count; v++) {
        const struct feeder *feeder = &tree->feeders[v];
        double value = cross->values[feeder->parent];
        if (bound_for_root)
            value -= worth[tree->feeders[feeder->parent].queue];
        cross->values[v] = value * scales[feeder->queue];
        throttle_worth[feeder->queue] += cross->rates[v] * cross->values[v];
    }
    *cross->work_left -= 2 * tree->count;
}

void cross_throttle_worth(struct cross_traffic *cross, const double *scales, const double *worth,
                          double *throttle_worth) {
    int count = cross->network->queue_count;
    for (int q = 0; q < count; q++)
        throttle_worth[q] = 0;
    for (int q = 0; q < count; q++)
        if (worth[q] > 0)
            add_throttle_worth(cross, cross->tracked[q], scales, worth, throttle_worth);
    add_throttle_worth(cross, cross->tree, scales, worth, throttle_worth);
    for (int q = 0; q < count; q++)
        throttle_worth[q] = throttle_worth[q] > 0 ? throttle_worth[q] : 0;
}
