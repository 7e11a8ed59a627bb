/* Applies every bound to a box in turn, for as long as they gain from each other. */
#ifndef KNAPSACK_PROOF_BOUND_H
#define KNAPSACK_PROOF_BOUND_H

#include "knapsack/proof/search.h"

/* If the box may still hold a solution within the budget, the search's candidate is then the
 * relaxation's cheapest J, and each feeder's rate is the relaxed X under it. */
bool bound_box(struct tree_search *search, struct box *box, double budget, bool *possible);

/* Follows the candidate's fixed point, which gave the root this input. True if most of what the
 * relaxation overrated came from thinning its frontiers; the box then allows longer ones. */
bool lengthen_frontiers(struct tree_search *search, struct box *box, double input);

#endif
