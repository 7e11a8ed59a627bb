/* The plain covering knapsack: least sum of count x cost with sum of count x rate > need. */
#ifndef KNAPSACK_COVER_H
#define KNAPSACK_COVER_H

#include "support/context.h"

struct cover_item {
    double rate, cost; /* positive and finite */
    double limit;      /* the most that may be taken: a whole number, or INFINITY */
};

struct cover {
    double cost;  /* of the best choice found; INFINITY if all items together are not enough */
    double lower; /* proved; equal to the cost unless the search hit its work limit */
};

/* Fills `counts`, one whole number for each item, unless it is NULL. Items may come in any order.
 * The time does not grow with the counts. */
bool cover_solve(buftail_context *ctx, const struct cover_item *items, int item_count, double need,
                 double *counts, struct cover *found);

#endif
