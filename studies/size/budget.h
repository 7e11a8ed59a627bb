/* The best use of a sum that does not buy all that the target needs. See "A budget" in
 * docs/size.md. */
#ifndef STUDIES_SIZE_BUDGET_H
#define STUDIES_SIZE_BUDGET_H

#include "studies/size/sizing.h"

/* By how much a queue misses the target at a capacity below its `enough`. Not negative. */
typedef double shortfall_estimate(buftail_context *ctx, const struct sizing *sizing, int queue,
                                  double capacity, void *user);

static inline bool exceeds_budget(const struct sizing *sizing) {
    return sizing->full_cost > sizing->request.budget * (1 + PRICE_TOLERANCE);
}

/* Replaces the purchases by those within the budget that leave the least shortfall in all, and
 * builds the resized network anew. */
bool spend_budget(buftail_context *ctx, struct sizing *sizing, shortfall_estimate *shortfall,
                  void *user);

#endif
