/* The dated orders that keep every queue within a target over a horizon. */
#ifndef STUDIES_SIZE_ORDERS_ORDERS_H
#define STUDIES_SIZE_ORDERS_ORDERS_H

#include "studies/size/orders/plan.h"

/* The ports must have prices. */
struct order_plan *order_plan_run(buftail_context *ctx, const buftail_model *model,
                                  const struct order_request *request);
void order_plan_free(struct order_plan *plan);

#endif
