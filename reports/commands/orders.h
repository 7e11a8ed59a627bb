/* The result of "size --horizon". Its data is a struct order_plan. */
#ifndef REPORTS_COMMANDS_ORDERS_H
#define REPORTS_COMMANDS_ORDERS_H

#include "reports/result.h"
#include "studies/size/orders/plan.h"

extern const struct result_kind orders_kind;

void write_orders_table(struct report *out, const void *data);

/* Whether it had to be placed before the start. */
static inline bool is_late(const struct order_plan *plan, const struct order *order) {
    return is_too_late(&plan->request.calendar, order->month);
}

static inline bool adds_members(const struct order *order) {
    return order->after.speed == order->before.speed;
}

#endif
