#include "formulas/fit/sample.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

#define LILLIEFORS_1_PERCENT 1.035

enum { DISTANCE_POINTS = 10000 };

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

void sort_durations(double *durations, size_t count) {
    qsort(durations, count, sizeof *durations, falling);
}

size_t distinct_durations(const double *sorted, size_t count, size_t most) {
    size_t distinct = 1;
    for (size_t i = 1; i < count && distinct < most; i++)
        distinct += sorted[i] < sorted[i - 1];
    return distinct;
}

/* The step is the clock's tick, or the gap to the nearer neighbour where durations come in bins. */
struct duration_sample prepare_sample(double *durations, size_t count, size_t fewest) {
    double tick = clock_tick(durations, count), above = INFINITY;
    size_t first = 0;
    for (size_t end = 0; end < count;) {
        first = end;
        double value = durations[first];
        while (end < count && durations[end] == value)
            end++;
        double step = end < count && first > 0 ? fmin(above - value, value - durations[end]) : tick;
        for (size_t i = first; i < end; i++)
            durations[i] += step * (0.5 - ((double)(i - first) + 0.5) / (double)(end - first));
        above = value;
    }
    return (struct duration_sample){durations, first + 1 >= fewest ? first + 1 : count};
}

size_t count_from(struct duration_sample sample, double floor) {
    size_t low = 0, high = sample.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sample.longest_first[middle] >= floor)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct duration_sample sample_below(struct duration_sample sample, double ceiling) {
    size_t skipped = count_from(sample, ceiling);
    return (struct duration_sample){sample.longest_first + skipped, sample.count - skipped};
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
