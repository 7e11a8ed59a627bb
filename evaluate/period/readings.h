/* Statistics of one queue's load in each slot, where NAN is a gap. */
#ifndef BUFTAIL_EVALUATE_PERIOD_READINGS_H
#define BUFTAIL_EVALUATE_PERIOD_READINGS_H

#include "evaluate/period/queue_period.h"

/* All but the percentile and the growth. `chosen_count` slots should have had readings. */
struct readings summarise_readings(const struct period *period, const float *loads,
                                   int chosen_count, double capacity);

/* That of billing: the highest reading once the top 5 % are dropped. Overwrites `scratch`. */
double billing_percentile(const struct period *period, const float *loads, float *scratch);

/* The mean of the values in each hour of the week. */
void mean_by_hour(const struct period *period, const float *values, double means[HOURS_A_WEEK]);

bool find_growth(buftail_context *ctx, const struct period *period, const float *loads,
                 const double usual[HOURS_A_WEEK], struct growth *growth);

/* The share of the intervals of this many slots whose mean is above the capacity; NAN if the period
 * holds none that has readings for half its slots. */
double share_of_overloaded_intervals(const struct period *period, const float *loads, int slots,
                                     double capacity);

#endif
