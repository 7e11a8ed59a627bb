#include "evaluate/states/suspects.h"

#include "support/order.h"
#include "topology/states/visit.h"

#include <stdlib.h>

/* The estimate in the network may be low by this factor, beyond what the leader's sample shows. */
static const double THROTTLING_ERROR = 2;

/* While a queue seems to meet its limits, every state within this share of them is sampled. */
static const double NEAR_LIMIT = 0.1;

static double log_severity(const struct overflow_sweep *sweep, const struct quick_estimate *quick) {
    double ratio = sweep->by_limits ? quick_over_limit(&sweep->request.measure, quick) : 0;
    return ratio > 0 ? log(ratio) : quick->log_overflow;
}

struct suspect suspect_of(const struct overflow_sweep *sweep, int state, int queue, double load,
                          const struct screening *screening) {
    return (struct suspect){.state = state,
                            .queue = queue,
                            .load = without_noise(load),
                            .in_network = log_severity(sweep, &screening->in_network),
                            .alone = log_severity(sweep, &screening->alone)};
}

static int likeliest_first(const void *left, const void *right) {
    const struct suspect *a = left, *b = right;
    int sign = a->queue - b->queue;
    sign = sign ? sign : order_of(b->in_network, a->in_network);
    sign = sign ? sign : order_of(b->load, a->load);
    return sign ? sign : a->state - b->state;
}

void sort_suspects(struct suspects *suspects) {
    if (suspects->count > 0)
        qsort(suspects->items, suspects->count, sizeof *suspects->items, likeliest_first);
}

static double value_of(const struct overflow_sweep *sweep, const struct judged_queue *judged) {
    return sweep->by_limits ? value_over_limit(&sweep->request.measure, judged)
                            : judged->overflow.value;
}

static double upper_of(const struct overflow_sweep *sweep, const struct judged_queue *judged) {
    return sweep->by_limits ? upper_over_limit(&sweep->request.measure, judged)
                            : judged->overflow.high;
}

/* Below the floor of sampling, figures tie, and the quick estimate tells the states apart. */
static double severity(const struct overflow_sweep *sweep, const struct judged_queue *judged) {
    if (sweep->by_limits)
        return upper_of(sweep, judged);
    return judged->overflow.method == METHOD_NEGLIGIBLE ? 0 : judged->overflow.value;
}

void note_sample(const struct overflow_sweep *sweep, const struct suspect *suspect,
                 const struct judged_queue *judged, struct standing *standing) {
    int sign = standing->leader
                   ? order_of(severity(sweep, judged), severity(sweep, &standing->judged))
                   : 1;
    if (sign > 0 || (sign == 0 && suspect < standing->leader))
        *standing = (struct standing){suspect, *judged};
}

/* Where the leader's sample came out above an estimate, its rival's is raised alike. One that came
 * out below says nothing of the rival, whose traffic may be throttled less. */
static bool could_win(const struct overflow_sweep *sweep, const struct suspect *rival,
                      const struct standing *standing) {
    const struct suspect *leader = standing->leader;
    double floor = sweep->request.sampling.min_probability;
    double upper = upper_of(sweep, &standing->judged),
           found = log(value_of(sweep, &standing->judged));
    if (sweep->by_limits)
        floor =
            quick_over_limit(&sweep->request.measure,
                             &(struct quick_estimate){.overflow = floor, .loss_fraction = floor});
    double bar = log(fmax(floor, sweep->by_limits && upper <= 1 ? fmin(upper, NEAR_LIMIT) : upper));
    double alone = rival->alone + fmax(0, found - leader->alone);
    double in_network =
        rival->in_network + fmax(0, found - leader->in_network) + log(THROTTLING_ERROR);
    return rival->may_be_flooded || (alone > bar && in_network > bar);
}

bool want_rivals(const struct overflow_sweep *sweep, const struct standing *standings, int most,
                 struct suspects *suspects, bool *chosen) {
    bool any = false;
    int count = 0;
    for (size_t i = 0; i < suspects->count; i++) {
        struct suspect *suspect = &suspects->items[i];
        const struct standing *standing = &standings[suspect->queue];
        bool is_first = i == 0 || suspects->items[i - 1].queue != suspect->queue;
        count = is_first ? 0 : count;
        suspect->is_wanted =
            !suspect->is_sampled && count < most &&
            (is_first || (standing->leader && could_win(sweep, suspect, standing)));
        count += suspect->is_wanted;
        chosen[suspect->state] |= suspect->is_wanted;
        any |= suspect->is_wanted;
    }
    return any;
}
