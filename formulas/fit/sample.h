/* Durations in falling order, and what their shape shows before any fit. */
#ifndef FORMULAS_FIT_SAMPLE_H
#define FORMULAS_FIT_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>

struct duration_sample {
    const double *longest_first;
    size_t count;
};

void sort_durations(double *durations, size_t count);

/* Takes sorted durations, and spreads equal durations evenly over the step that they were rounded
 * to. The lowest tick is only partly filled, so the sample ends at its top if `fewest` durations
 * remain. */
struct duration_sample prepare_sample(double *durations, size_t count, size_t fewest);

/* Of durations in falling order, counted up to `most`. */
size_t distinct_durations(const double *sorted, size_t count, size_t most);

/* How many are at least this long. */
size_t count_from(struct duration_sample sample, double floor);

struct duration_sample sample_below(struct duration_sample sample, double ceiling);

/* True when a lognormal law fits the whole sample, by Lilliefors' test at the 1 % level. */
bool looks_lognormal(struct duration_sample sample);

#endif
