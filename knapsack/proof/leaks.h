/* Why the relaxation overrates its candidate: the leaks are the parts of its input that come from
 * throttling which the box allows but the candidate does not cause. They only guide the search. */
#ifndef KNAPSACK_PROOF_LEAKS_H
#define KNAPSACK_PROOF_LEAKS_H

#include "knapsack/proof/search.h"

struct leaks {
    double excess; /* the relaxed input less the true one */
    double outsiders, own;
    bool explain_excess;
    int feeder; /* whose upper limit on X leaks most; NONE if none does */
    double feeder_leak;
};

/* Follows bound_box and the candidate's fixed point, which gave the root this input. Leaves each
 * queue's own leak in the search's `own_leaks`. */
struct leaks find_leaks(struct tree_search *search, const struct box *box, double input);

#endif
