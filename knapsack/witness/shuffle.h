/* A seeded random walk among the J just cheaper than the best. Estimates cannot tell which whole
 * counts happen to clear the target by a hair, so this tries many. */
#ifndef KNAPSACK_WITNESS_SHUFFLE_H
#define KNAPSACK_WITNESS_SHUFFLE_H

#include "knapsack/goal.h"

/* The goal must have a best J. */
bool shuffle_sessions(struct goal *goal);

#endif
