/* The largest input that long sessions cheaper than a target can offer to a queue:
 *
 *     peak = load + max { sum J_n r_n : sum J_n beta_n < target }.
 *
 * A queue has kappa0 >= target, with no tie below it, exactly when its capacity exceeds this. */
#ifndef STUDIES_SIZE_PEAK_H
#define STUDIES_SIZE_PEAK_H

#include "evaluate/exponents/plain_knapsack.h"

struct peak {
    double rate;
    bool bounded; /* a knapsack hit its work limit, so that the rate may be too high */
};

/* Raises the peak to this queue's, if that is higher by more than a rounding error. */
bool raise_peak(buftail_context *ctx, const struct class_profiles *profiles,
                const struct queue_loads *loads, double target, struct peak *peak);

#endif
