/* First witnesses: the tree relaxation, solved with cross traffic as it is likely to be. */
#ifndef KNAPSACK_WITNESS_PLANS_H
#define KNAPSACK_WITNESS_PLANS_H

#include "knapsack/proof/search.h"

/* Leaves the last J tried as the search's candidate. */
bool plan_witness(struct tree_search *search);

#endif
