/* Splits a box in two, where the relaxation has most overrated its candidate. */
#ifndef KNAPSACK_PROOF_SPLIT_H
#define KNAPSACK_PROOF_SPLIT_H

#include "knapsack/proof/search.h"

enum split_outcome {
    SPLIT_DONE,
    SPLIT_SINGLE, /* the box holds the candidate alone */
    SPLIT_STUCK   /* only outsiders are undecided, and they are too many to list */
};

/* Follows bound_box and the candidate's fixed point, which gave the root this input. `first` and
 * `second` start equal, and end as the two halves. */
enum split_outcome split_box(struct tree_search *search, double input, struct box *first,
                             struct box *second);

#endif
