/* The search that follows the plain knapsack: branch and bound over boxes of J. */
#ifndef KNAPSACK_PROOF_PROOF_H
#define KNAPSACK_PROOF_PROOF_H

#include "knapsack/goal.h"
#include "knapsack/tree/feeders.h"

/* Lowers the goal's cost and raises its bound, until they meet or its work runs out. */
bool search_tree(struct goal *goal, struct feeder_cache *cache);

#endif
