/* Local search on the true fixed point: add some sessions, then drop all that can be spared. It
 * proves nothing, but finds the outsiders and side effects that the tree does not model. */
#ifndef KNAPSACK_WITNESS_EXCHANGE_H
#define KNAPSACK_WITNESS_EXCHANGE_H

#include "knapsack/goal.h"

/* Starts from the given J, which need not reach the target, and stops when the work runs out. */
bool exchange_sessions(struct goal *goal, const struct session_list *start);

#endif
