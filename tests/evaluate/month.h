/* Sessions over weeks with a daily cycle, one by one, as the truth that counters hide. */
#ifndef BUFTAIL_TESTS_EVALUATE_MONTH_H
#define BUFTAIL_TESTS_EVALUATE_MONTH_H

#include "tests/support/scratch.h"

#include <gsl/gsl_rng.h>

enum { MONTH_STEP = 300, MONTH_START = 1772409600 /* Monday 2 March 2026, in UTC */ };

struct month_profile {
    double share, rate, beta, duration;
};

/* The rate in each second, for free(). The load goes from `peak` at 20:00 to 40 % of it at 08:00.
 */
float *simulate_rates(gsl_rng *rng, const struct month_profile *profiles, double peak, int days);

/* A mix of the profiles, which end with a share of 0. */
const char *mix_file(struct scratch *scratch, const struct month_profile *profiles);

/* A wide table of the means over each step, with these headings after the time. */
const char *readings_file(struct scratch *scratch, const char *headings, float *const *rates,
                          int count, int days);

/* The same for values that a function gives, of which NAN leaves a gap. */
const char *table_file(struct scratch *scratch, const char *headings, int count, int slots,
                       double (*value)(const void *user, int column, int slot), const void *user);

#endif
