#include "knapsack/proof/leaks.h"

#include "knapsack/proof/outsiders.h"

/* Below this share, the excess is mostly the harm that the candidate's own sessions do. */
static const double EXPLAINING_SHARE = 0.3;
static const double LEAST_SPLITTABLE_WIDTH = 1e-6;

/* Leaves in `throttle_worth` what the root would gain were a queue to stop all its cross traffic.
 */
static void weigh_queues(struct tree_search *search, const struct box *box) {
    for (int q = 0; q < box->queue_count; q++) {
        search->worth[q] = 0;
        search->scales[q] = fixed_point_scale(search->goal->point, q);
    }
    search->feeders[0].slope = 1;
    for (int v = 1; v < search->tree->count; v++) {
        const struct feeder *feeder = &search->tree->feeders[v];
        double rate = lesser(search->feeders[v].rate, box->inputs[v].most);
        double cross = search->relaxation.branches[v].cross;
        double total = greater(rate + cross, feeder->capacity);
        double slope = search->feeders[feeder->parent].slope;
        search->feeders[v].slope = slope * delivery_slope(rate, cross, feeder->capacity);
        if (search->followed[feeder->queue] &&
            (search->scales[feeder->queue] < 1 || total > feeder->capacity))
            search->worth[feeder->queue] += slope * rate * feeder->capacity / (total * total);
    }
    cross_throttle_worth(&search->cross, search->scales, search->worth, search->throttle_worth);
}

static void sum_queue_leaks(struct tree_search *search, const struct box *box,
                            struct leaks *leaks) {
    for (int q = 0; q < box->queue_count; q++) {
        double scale = search->scales[q], insider = lesser(insider_scale(search, box, q), scale);
        leaks->outsiders +=
            search->throttle_worth[q] * greater(0, insider - box->least_scales[q]) / scale;
        search->own_leaks[q] = search->throttle_worth[q] * (1 - insider / scale);
        leaks->own += search->own_leaks[q];
    }
}

/* A feeder answers for its queue's leak in proportion to the room above its X. */
static void find_feeder_leaks(struct tree_search *search, const struct box *box,
                              struct leaks *leaks) {
    search->feeders[0].leak = search->own_leaks[search->goal->queue];
    for (int v = 1; v < search->tree->count; v++) {
        const struct feeder *feeder = &search->tree->feeders[v];
        int q = feeder->queue;
        search->feeders[v].leak = search->feeders[feeder->parent].leak + search->own_leaks[q];
        double room = box->inputs[v].most - search->feeders[v].rate;
        double queue_room = search->queues[q].insider_input - feeder->capacity / search->scales[q];
        double leak = search->own_leaks[q] * (room < queue_room ? room / queue_room : 1);
        if (room > LEAST_SPLITTABLE_WIDTH * box->inputs[v].most && leak > leaks->feeder_leak) {
            leaks->feeder_leak = leak;
            leaks->feeder = v;
        }
    }
}

struct leaks find_leaks(struct tree_search *search, const struct box *box, double input) {
    struct leaks leaks = {.excess = search->feeders[0].rate - input, .feeder = NONE};
    weigh_queues(search, box);
    sum_queue_leaks(search, box, &leaks);
    find_feeder_leaks(search, box, &leaks);
    spend_work(search, 12 * ((int64_t)box->queue_count + search->tree->count));
    double sum = leaks.own + leaks.outsiders;
    leaks.explain_excess = leaks.excess > 0 && sum > EXPLAINING_SHARE * leaks.excess;
    if (leaks.outsiders > search->outsider_gain) { /* their prices say that they can do less */
        leaks.outsiders = search->outsider_gain;
        leaks.excess *= (leaks.own + leaks.outsiders) / sum;
    }
    return leaks;
}
