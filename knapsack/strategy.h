/* The search that follows the plain knapsack: in what order its parts run, and for how long. */
#ifndef KNAPSACK_STRATEGY_H
#define KNAPSACK_STRATEGY_H

#include "knapsack/goal.h"

/* Lowers the goal's cost and raises its bound, until they meet or its work runs out. */
bool search_tree(struct goal *goal);

#endif
