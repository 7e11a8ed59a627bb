#include "formulas/light/light_queue.h"

#include "formulas/logs.h"
#include "formulas/roots.h"
#include "knapsack/cover.h"

#include <stdlib.h>

/* A class's input under an exponential twist s. */
struct twist {
    double bandwidth; /* Lambda(s) / s */
    double rate;      /* Lambda'(s) */
    double log_gain;  /* of the twisted generator's eigenvector, per active source or session */
};

static struct twist twisted(const struct traffic_class *traffic, double s) {
    double x = s * mean_volume(traffic);
    if (traffic->model != TRAFFIC_ONOFF) {
        double bandwidth = traffic->load / (1 - x);
        return (struct twist){bandwidth, bandwidth / (1 - x), -log1p(-x)};
    }
    /* Lambda for one source, with the mean On period as the unit of time. */
    double activity = class_activity(traffic), odds = activity / (1 - activity);
    double y = x - odds - 1, root = sqrt(y * y + 4 * odds * x);
    double cumulant = y < 0 ? 2 * odds * x / (root - y) : (y + root) / 2;
    double peak = class_peak(traffic);
    return (struct twist){peak * cumulant / x, peak * (cumulant + odds) / root,
                          log1p(cumulant / odds)};
}

static double excess_bandwidth(double s, void *multiplexer) {
    const struct multiplexer *mux = multiplexer;
    double sum = -mux->capacity;
    for (int i = 0; i < mux->class_count; i++)
        sum += twisted(&mux->classes[i], s).bandwidth;
    return sum;
}

static double find_decay_rate(buftail_context *ctx, struct multiplexer mux) {
    double largest = 0, end = INFINITY;
    for (int i = 0; i < mux.class_count; i++) {
        double volume = mean_volume(&mux.classes[i]);
        largest = fmax(largest, volume);
        end = has_sources(&mux.classes[i]) ? end : fmin(end, 1 / volume);
    }
    return rising_root(ctx, (gsl_function){excess_bandwidth, &mux}, 0.5 / largest, end);
}

/* With h the eigenvector, h(state) exp(theta x work) is a martingale. The work first passes B in a
 * burst or in a state of overload, so P(W > B) <= exp(-theta B) E h / (the least h there). */
static bool add_martingale_bound(buftail_context *ctx, const struct multiplexer *mux,
                                 struct light_queue *solved) {
    struct cover_item *items = allocate(ctx, (size_t)mux->class_count, sizeof *items);
    if (!items)
        return false;
    int count = 0;
    double log_mean = 0, log_least = INFINITY;
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        double log_gain = twisted(traffic, solved->decay_rate).log_gain;
        if (traffic->model == TRAFFIC_BURSTS) {
            log_least = fmin(log_least, log_gain);
            continue;
        }
        items[count++] = (struct cover_item){traffic->rate, log_gain, most_active(traffic)};
        log_mean += has_sources(traffic)
                        ? most_active(traffic) * log1p(class_activity(traffic) * expm1(log_gain))
                        : traffic->load / traffic->rate * expm1(log_gain);
    }
    struct cover overload;
    bool covered = cover_solve(ctx, items, count, mux->capacity, NULL, &overload);
    free(items);
    if (!covered)
        return false;
    struct mode bound = {solved->decay_rate, fmin(0, log_mean - fmin(log_least, overload.lower))};
    return spectrum_add(ctx, &solved->spectrum, bound);
}

bool light_queue_solve(buftail_context *ctx, const struct multiplexer *mux,
                       struct light_queue *solved) {
    if (!require_durations(ctx, mux))
        return false;
    solved->capacity = mux->capacity;
    solved->decay_rate = find_decay_rate(ctx, *mux);
    if (isnan(solved->decay_rate))
        return false;
    for (int i = 0; i < mux->class_count; i++)
        solved->twisted_rate += twisted(&mux->classes[i], solved->decay_rate).rate;
    bool closed_form = mux->class_count == 1 && mux->classes[0].model != TRAFFIC_BURSTS;
    if (closed_form ? !spectrum_of_class(ctx, mux->classes, mux->capacity, &solved->spectrum)
                    : !spectrum_of_mix(ctx, mux, solved->decay_rate, &solved->spectrum))
        return false;
    solved->exact = solved->spectrum.count > 0;
    return solved->exact || add_martingale_bound(ctx, mux, solved);
}

double light_log_tail(const struct light_queue *solved, double level) {
    double sum = -INFINITY;
    for (size_t k = 0; k < solved->spectrum.count; k++) {
        struct mode mode = solved->spectrum.modes[k];
        sum = log_add(sum, mode.log_weight - mode.rate * level);
    }
    return sum;
}
