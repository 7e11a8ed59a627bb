/* Trying every J. In a small network with tight cycles this beats any bound. */
#ifndef KNAPSACK_EXHAUST_H
#define KNAPSACK_EXHAUST_H

#include "knapsack/goal.h"

/* Raises the goal's lower bound as far as its work allows. Does nothing in a large network. */
bool search_exhaustively(struct goal *goal);

#endif
