/* What a queue's loads by profile say of it, were nothing upstream to throttle them. */
#ifndef EVALUATE_EXPONENTS_PLAIN_KNAPSACK_H
#define EVALUATE_EXPONENTS_PLAIN_KNAPSACK_H

#include "knapsack/cover.h"
#include "topology/loads/load_table.h"

/* Writes one item of the plain knapsack for each of the queue's profiles. One without long sessions
 * has the limit 0. */
void loads_cover_items(const struct class_profiles *profiles, const struct queue_loads *loads,
                       struct cover_item *items);

/* The cheapest long sessions that take the input past the target. `counts` follows the queue's
 * profiles, and may be NULL. */
bool loads_cover(buftail_context *ctx, const struct class_profiles *profiles,
                 const struct queue_loads *loads, double target, double *counts,
                 struct cover *found);

#endif
