/* Interval arithmetic on the fixed point: limits on every scale, input and cross traffic that hold
 * for all solutions in a box. */
#ifndef KNAPSACK_PROOF_LIMITS_H
#define KNAPSACK_PROOF_LIMITS_H

#include "knapsack/proof/search.h"

/* Tightens the box, and sets up the relaxation with each cross traffic at its lower limit. The
 * budget may be INFINITY. */
bool tighten_limits(struct tree_search *search, struct box *box, double budget, bool *possible);

/* Sets the upper limits on X that follow from the relaxation's items and cross traffic. */
void limit_inputs_from_above(struct tree_search *search, struct box *box);

#endif
