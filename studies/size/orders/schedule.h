/* Which fitting each site has in each month. */
#ifndef STUDIES_SIZE_ORDERS_SCHEDULE_H
#define STUDIES_SIZE_ORDERS_SCHEDULE_H

#include "studies/size/orders/plan.h"

/* Each site heads for the cheapest of its fittings that last longest, and buys each step on the way
 * when it is needed. */
void schedule_freely(struct order_plan *plan);

/* Whether the prices, as scheduled, keep within every budget. */
bool keeps_budgets(const struct order_plan *plan);

/* The schedule within the budgets that leaves the fewest months of sites unmet, and of those the
 * cheapest, and of those the one that spends latest. */
bool schedule_within_budgets(buftail_context *ctx, struct order_plan *plan);

#endif
