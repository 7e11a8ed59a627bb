/* Durations in falling order, and what their shape shows before any fit. */
#ifndef FORMULAS_FIT_SAMPLE_H
#define FORMULAS_FIT_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>

struct duration_sample {
    const double *longest_first;
    size_t count;
};

/* Sorts, and spreads equal durations evenly over the clock tick that they were rounded to. The
 * lowest tick is only partly filled, so the sample ends at its top if `fewest` durations remain. */
struct duration_sample prepare_sample(double *durations, size_t count, size_t fewest);

struct duration_sample sample_below(struct duration_sample sample, double ceiling);

/* Durations that crowd just below the longest, far more than a falling density allows. */
struct pile {
    size_t end;   /* the rank after its last; 0 if there is no pile */
    double floor; /* all later durations are below this */
    double middle;
};

struct pile find_pile(struct duration_sample sample);

/* True when a lognormal law fits the whole sample, by Lilliefors' test at the 1 % level. */
bool looks_lognormal(struct duration_sample sample);

#endif
