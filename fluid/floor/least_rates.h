/* Which queues the schedules within a budget might prime, and the least that mean traffic then
 * brings each queue. See docs/release.md, "The tree of routes". */
#ifndef FLUID_FLOOR_LEAST_RATES_H
#define FLUID_FLOOR_LEAST_RATES_H

#include "knapsack/extent.h"
#include "knapsack/index.h"

#include <stdatomic.h>

/* For each queue. */
struct least_rate {
    bool primed;
    double scale; /* it sends each part at no less than this times the part's least input */
    double input; /* the sum of the mean loads, each times those scales along its route */
};

/* The cross traffic is a difference of two sums, and is lowered by more than their rounding. */
static inline double least_cross(struct least_rate queue, double least_part) {
    return greater(0, queue.input * (1 - 1e-12) - least_part);
}

/* FIFO sends only mixtures that once came in, at a total of at most C. */
static inline double most_of_mixture(double most_part, double least_rest, double capacity) {
    return most_part > 0 ? capacity / (1 + least_rest / most_part) : 0;
}

/* Budgets are rounded up to a few levels, so that all queues can share the tables. */
enum { BUDGET_LEVELS = 64 };

struct least_rates {
    const struct search_index *index;
    const double *floors; /* for each queue; borrowed */
    _Atomic(struct least_rate *) levels[BUDGET_LEVELS];
};

/* The table is made on first use, and belongs to `rates`. Safe in worker threads; NULL on failure.
 */
const struct least_rate *least_rates_within(buftail_context *ctx, struct least_rates *rates,
                                            struct feeder_cache *feeders, double budget);
void least_rates_free(struct least_rates *rates);

#endif
