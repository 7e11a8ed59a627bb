#include "formulas/fit/sample.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* Exporters check their timers now and then, so a pile is a little wide. */
#define PILE_FLOOR 0.97
#define BACKGROUND_FLOOR 0.8
#define LILLIEFORS_1_PERCENT 1.035

enum { SMALLEST_PILE = 5, MOST_STRAGGLERS = 1000, DISTANCE_POINTS = 10000 };

static int falling(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a < b) - (a > b);
}

/* The smallest step between durations, or from 0; and 0 if all are equal. */
static double clock_tick(const double *sorted, size_t count) {
    if (sorted[0] == sorted[count - 1])
        return 0;
    double tick = sorted[count - 1];
    for (size_t i = 1; i < count; i++)
        if (sorted[i] < sorted[i - 1])
            tick = fmin(tick, sorted[i - 1] - sorted[i]);
    return tick;
}

struct duration_sample prepare_sample(double *durations, size_t count, size_t fewest) {
    qsort(durations, count, sizeof *durations, falling);
    double tick = clock_tick(durations, count);
    size_t first = 0;
    for (size_t end = 0; end < count;) {
        first = end;
        while (end < count && durations[end] == durations[first])
            end++;
        for (size_t i = first; i < end; i++)
            durations[i] += tick * (0.5 - ((double)(i - first) + 0.5) / (double)(end - first));
    }
    return (struct duration_sample){durations, first + 1 >= fewest ? first + 1 : count};
}

static size_t skip_down_to(struct duration_sample sample, size_t rank, double floor) {
    while (rank < sample.count && sample.longest_first[rank] >= floor)
        rank++;
    return rank;
}

struct duration_sample sample_below(struct duration_sample sample, double ceiling) {
    size_t skipped = skip_down_to(sample, 0, ceiling);
    return (struct duration_sample){sample.longest_first + skipped, sample.count - skipped};
}

/* A flat density puts 0.18 times as many in the pile's range as in the background's, and a power
 * law of beta <= 2 that is cut off there at least 1.2 times. A few flows may outlast the timeout.
 */
struct pile find_pile(struct duration_sample sample) {
    const double *x = sample.longest_first;
    size_t end = 0, background_end = 0;
    for (size_t top = 0; top < sample.count && top < MOST_STRAGGLERS; top++) {
        end = skip_down_to(sample, end, PILE_FLOOR * x[top]);
        background_end = skip_down_to(sample, background_end, BACKGROUND_FLOOR * x[top]);
        size_t piled = end - top, background = background_end - end;
        if (piled >= SMALLEST_PILE + background / 2 + 4 * top)
            return (struct pile){end, PILE_FLOOR * x[top], x[top + piled / 2]};
    }
    return (struct pile){.end = 0};
}

bool looks_lognormal(struct duration_sample sample) {
    const double *x = sample.longest_first;
    double n = (double)sample.count, shift = log(x[sample.count / 2]), sum = 0, squares = 0;
    for (size_t i = 0; i < sample.count; i++) {
        double deviation = log(x[i]) - shift;
        sum += deviation;
        squares += deviation * deviation;
    }
    double mean = shift + sum / n, spread = sqrt((squares - sum * sum / n) / (n - 1));
    if (!(spread > 0))
        return false;
    double distance = 0;
    for (size_t i = 0; i < sample.count; i += 1 + sample.count / DISTANCE_POINTS) {
        double above = gsl_cdf_gaussian_Q(log(x[i]) - mean, spread);
        distance = fmax(distance, fabs(above - ((double)i + 0.5) / n) + 0.5 / n);
    }
    return distance * sqrt(n) < LILLIEFORS_1_PERCENT;
}
