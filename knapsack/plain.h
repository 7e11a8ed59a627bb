/* The first stage: bound the cost by the plain knapsack, and try to realise its optimum on routes
 * with room upstream. */
#ifndef KNAPSACK_PLAIN_H
#define KNAPSACK_PLAIN_H

#include "knapsack/goal.h"

bool search_plain(struct goal *goal);

#endif
