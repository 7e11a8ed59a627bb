/* The search that follows the plain knapsack: in what order its parts run, and for how long. */
#ifndef KNAPSACK_STRATEGY_H
#define KNAPSACK_STRATEGY_H

#include "knapsack/goal.h"

/* Raises the lower bound to INFINITY if no J at all can pass the target, as far as limits show. */
bool search_for_light(struct goal *goal);

/* Lowers the goal's cost and raises its bound, until they meet or its work runs out. */
bool search_tree(struct goal *goal);

#endif
