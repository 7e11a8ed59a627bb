/* Depth-first branch and bound over boxes. Every candidate is offered to the goal. */
#ifndef KNAPSACK_PROOF_ATTEMPT_H
#define KNAPSACK_PROOF_ATTEMPT_H

#include "knapsack/proof/search.h"

/* Looks for solutions cheaper than both the ceiling and the best J, until the goal's work runs out.
 * Takes over the box, and sets a proved bound on the cost of the solutions in it. */
bool attempt_box(struct tree_search *search, struct box *box, double ceiling, double *bound);

#endif
