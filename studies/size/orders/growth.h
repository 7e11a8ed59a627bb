/* How fast each class of a plan grows. */
#ifndef STUDIES_SIZE_ORDERS_GROWTH_H
#define STUDIES_SIZE_ORDERS_GROWTH_H

#include "studies/size/orders/plan.h"

#define FASTEST_GROWTH 10.0

/* Reads "30%" or "0.3", from 0 to FASTEST_GROWTH. A plain "30" could be either, and is refused. */
bool parse_growth(buftail_context *ctx, struct arena *arena, struct span text, double *growth);

/* Fills in the plan's growth from its request. */
bool find_class_growth(buftail_context *ctx, struct order_plan *plan);

#endif
