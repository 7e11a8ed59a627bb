/* The pass over the states that adds up the figures of the pairs. */
#ifndef BUFTAIL_EVALUATE_STATES_PAIR_SUMS_H
#define BUFTAIL_EVALUATE_STATES_PAIR_SUMS_H

#include "evaluate/states/availability.h"

/* Each part is weighted by the probability of its states. */
struct pair_sums {
    struct arena arena;
    double *cut_off;              /* for each pair */
    struct figure_sum *congested; /* likewise, while it has a path; NULL without traffic */
    double harm;
    double *fault_harms; /* for each fault, over the states that have it */
    struct harmful_state states[MOST_HARMFUL_STATES];
    int state_count;
};

/* `places` has each class's pair, or for connectivity alone the pair from s to t, or NONE, at
 * s * node_count + t. Free the arena even if this fails. */
bool sum_pairs(buftail_context *ctx, const struct availability *availability, const int *places,
               int threads, struct pair_sums *sums);

#endif
