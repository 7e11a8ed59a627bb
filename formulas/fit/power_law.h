/* One power law, P(X > x) = (x/u)^-shape, fitted to the k longest durations of a sample, with the
 * next one as u. */
#ifndef FORMULAS_FIT_POWER_LAW_H
#define FORMULAS_FIT_POWER_LAW_H

#include "formulas/fit/sample.h"
#include "support/context.h"

struct power_law {
    size_t count; /* k */
    double start; /* u */
    double shape, shape_low, shape_high;
    double misfit; /* above 1 when its distance or a trend in its slope speaks against it */
    double exponential_lead; /* Vuong's statistic; above 0 when an exponential tail fits better */
};

/* The 95 % interval of a shape that rests on this many whole durations. */
void shape_interval(double shape, double count, double *low, double *high);

/* The sample holds only durations below `ceiling`, which may be INFINITY. Needs 0 < k < its count.
 * Where the k + 1 longest are all equal, the shape is INFINITY. */
bool fit_power_law(buftail_context *ctx, struct duration_sample sample, size_t k, double ceiling,
                   struct power_law *law);

#endif
