/* A network's weakest tail exponent, without searching every queue.
 *
 * The first queue to build a backlog is overloaded by unscaled traffic, so no exponent is below the
 * least kappa0. And the sessions behind that kappa0 overload its queue or one that throttles them.
 * So the weakest exponent, release included, is the least plain knapsack. */
#ifndef EVALUATE_EXPONENTS_WEAKEST_H
#define EVALUATE_EXPONENTS_WEAKEST_H

#include "evaluate/exponents/exponent_range.h"

struct weakest {
    int queue; /* the busiest whose kappa and kappa0 are that least value; NONE if none has a tail
                */
    double utilisation;
    struct exponent_range exponent;
    double tie_cost; /* the exponent's lower end, were ties overloads; gates need it */
};

/* False if the network is NULL, as after a failure to build it. */
bool find_weakest_with(buftail_context *ctx, const struct network *network, double effort,
                       struct weakest *weakest);

#endif
