/* The least that mean traffic brings each queue, at any time under any schedule within a budget.
 * See docs/release.md, "The tree of routes". */
#ifndef FLUID_FLOOR_LEAST_RATES_H
#define FLUID_FLOOR_LEAST_RATES_H

#include "knapsack/index.h"

#include <stdatomic.h>

/* For each queue. */
struct least_rate {
    double scale; /* it sends each part at no less than this times the part's least input */
    double input; /* the sum of the mean loads, each times those scales along its route */
};

/* Budgets are rounded up to a few levels, so that all queues can share the tables. */
enum { BUDGET_LEVELS = 24 };

struct least_rates {
    const struct search_index *index;
    const double *floors; /* for each queue; borrowed */
    _Atomic(struct least_rate *) levels[BUDGET_LEVELS];
};

/* The table is made on first use, and belongs to `rates`. Safe in worker threads; NULL on failure.
 */
const struct least_rate *least_rates_within(buftail_context *ctx, struct least_rates *rates,
                                            double budget);
void least_rates_free(struct least_rates *rates);

#endif
