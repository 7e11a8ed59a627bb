/* The tree relaxation. Each feeder v takes in X_v, the rate bound for the root, and passes on
 * X_v min(1, C_v / (X_v + Y_v)), where its cross traffic Y_v is held fixed. Sessions are bought
 * within a budget, to bring the root's input above a target. */
#ifndef KNAPSACK_TREE_RELAXATION_H
#define KNAPSACK_TREE_RELAXATION_H

#include "fixedpoint/feeders.h"
#include "knapsack/cover.h"
#include "knapsack/extent.h"
#include "knapsack/index.h"

struct relaxed_feeder {
    double base;         /* the rate that enters here whatever is bought */
    double cross;        /* Y */
    struct extent input; /* limits on X */
    struct range items;  /* the sessions on sale here */
};

struct relaxation {
    const struct feeder_tree *tree;
    struct relaxed_feeder *branches; /* one for each feeder */
    struct cover_item *items;
    int item_count;
    double budget, target;
    int64_t *work_left;
};

/* Concave and rising in the input, and falling in the cross traffic. */
static inline double delivered(double input, double cross, double capacity) {
    if (input + cross <= capacity)
        return input;
    return isinf(input) ? capacity : capacity * input / (input + cross);
}

/* Its slope just above the input. */
static inline double delivery_slope(double input, double cross, double capacity) {
    double total = input + cross;
    return total < capacity ? 1 : capacity * cross / (total * total);
}

static inline double branch_output(const struct relaxation *relaxation, int v, double input) {
    return delivered(input, relaxation->branches[v].cross, relaxation->tree->feeders[v].capacity);
}

#endif
