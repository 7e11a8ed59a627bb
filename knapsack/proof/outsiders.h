/* The Lagrangian bound with outsiders priced. An outsider helps only by throttling cross traffic,
 * so its value is at most the sum, along its route, of what throttling each queue is worth. */
#ifndef KNAPSACK_PROOF_OUTSIDERS_H
#define KNAPSACK_PROOF_OUTSIDERS_H

#include "knapsack/proof/search.h"

/* Follows tighten_limits. Lowers the limits on counts and on the outsiders' spend, and lists the
 * outsiders once few enough remain. It overwrites the prices; the choices must then be offered
 * again.
 */
bool price_outsiders(struct tree_search *search, struct box *box, bool *possible);

/* The least scale of a queue, were no undecided outsider to cross it. */
double insider_scale(const struct tree_search *search, const struct box *box, int queue);

/* Lowers own counts to what a surplus can pay for at the current prices. */
void limit_own_counts(const struct tree_search *search, struct box *box, double surplus);

#endif
