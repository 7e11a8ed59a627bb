/* The options of "size --horizon". */
#ifndef API_OPTIONS_ORDERS_H
#define API_OPTIONS_ORDERS_H

#include "studies/size/orders/plan.h"

/* Fills in all but `size`, which must have been read. */
bool read_order_request(buftail_context *ctx, struct arena *arena, struct order_request *request);

/* An error if an option that needs a horizon is given. */
bool refuse_order_options(buftail_context *ctx);

#endif
