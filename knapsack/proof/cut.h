/* A limit on a queue's input under any J. Whatever passes a set of queues, the cut, brings at most
 * their capacities, however many places they have in the tree. */
#ifndef KNAPSACK_PROOF_CUT_H
#define KNAPSACK_PROOF_CUT_H

#include "knapsack/goal.h"

/* The cut is chosen greedily, for as long as the goal's work lasts. */
bool cut_bound(struct goal *goal, const struct feeder_tree *tree, double *most_input);

#endif
