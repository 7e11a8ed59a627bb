/* The log-log slope of a tail, fitted to the time spent between neighbouring levels.
 *
 * Under a power law that time falls with the same exponent as the tail. But the tail at every level
 * includes the few longest events, which most runs miss and some catch; the time between two levels
 * gets only a bounded share of any event, and so settles far sooner. */
#include "fluid/simulation/estimate.h"

enum { BANDS = 3 }; /* one decade of the grid */

/* A finite buffer bends the tail, so the fit keeps below this share of it. */
static const double BUFFER_SHARE = 0.25;

/* The edges of the highest bands on the grid that enough events passed right through, as rising
 * indices of levels. False if there are too few. */
static bool choose_bands(const struct sample *sample, int *edges) {
    struct levels levels = sample->plan->levels[sample->queue];
    double highest = BUFFER_SHARE * sample->plan->network->queues[sample->queue].buffer;
    int missing = BANDS + 1;
    for (int i = levels.count - 1; i > 0 && missing > 0; i--)
        if (levels.at[i].on_grid && levels.at[i].value <= highest &&
            estimate_tail(sample, i).events >= FEWEST_EVENTS)
            edges[--missing] = i;
    return missing == 0;
}

static double steps_above(const struct sample *sample, int level, int left_out) {
    double steps = 0;
    for (int r = 0; r < sample->plan->replications; r++)
        if (r != left_out)
            steps += sample_total(sample, r, TOTAL_ABOVE + level)->sum;
    return steps;
}

/* Least squares of ln(time in a band / its width in ln z) on ln z, without one replication or
 * NONE. The result is not finite if a band is empty. */
static double fit(const struct sample *sample, const int *edges, int left_out) {
    const struct level *levels = sample->plan->levels[sample->queue].at;
    double sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (int b = 0; b < BANDS; b++) {
        int low = edges[b], high = edges[b + 1];
        double width = log(levels[high].value / levels[low].value);
        double steps = steps_above(sample, low, left_out) - steps_above(sample, high, left_out);
        double x = log(levels[low].value) + width / 2, y = log(steps / width);
        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_xy += x * y;
    }
    return (BANDS * sum_xy - sum_x * sum_y) / (BANDS * sum_xx - sum_x * sum_x);
}

/* The jackknife over replications. */
static double standard_error(const struct sample *sample, const int *edges, double slope) {
    int count = sample->plan->replications;
    double scatter = 0;
    for (int r = 0; r < count; r++)
        scatter += pow(fit(sample, edges, r) - slope, 2);
    return sqrt(scatter * (count - 1) / count);
}

struct tail_slope estimate_slope(const struct sample *sample) {
    const struct level *levels = sample->plan->levels[sample->queue].at;
    int edges[BANDS + 1];
    if (!choose_bands(sample, edges))
        return NO_SLOPE;
    double from = levels[edges[0]].value, to = levels[edges[BANDS]].value;
    double first = estimate_tail(sample, edges[0]).value;
    double last = estimate_tail(sample, edges[BANDS]).value;
    double slope = fit(sample, edges, NONE);
    double margin = sample->student * standard_error(sample, edges, slope);
    /* Below the median backlog, or where the time grows with the level, the tail has not begun. */
    if (first > estimate_tail(sample, 0).value / 2 || !(slope < 0 && isfinite(margin)))
        return NO_SLOPE;
    return (struct tail_slope){.value = slope,
                               .low = slope - margin,
                               .high = fmin(slope + margin, 0),
                               .from = from,
                               .to = to,
                               .probability = first,
                               .chord = log(last / first) / log(to / from)};
}
