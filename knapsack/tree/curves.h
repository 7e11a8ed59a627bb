/* Good prices for the tree relaxation, from its continuous form. They need not be the best: any
 * prices give a valid bound. */
#ifndef KNAPSACK_TREE_CURVES_H
#define KNAPSACK_TREE_CURVES_H

#include "knapsack/tree/relaxation.h"

/* A workspace. A zeroed one is ready for use. */
struct curves {
    struct curve *inputs;
    struct piece *pieces;
    int piece_count;
    size_t input_room, piece_room;
};

/* Sets the value of a unit of rate entering each feeder, and of a unit of cost, both measured in
 * rate at the root. */
bool curves_find_prices(buftail_context *ctx, struct curves *curves,
                        const struct relaxation *relaxation, double *rate_prices,
                        double *cost_price);
void curves_free(struct curves *curves);

/* The X in a branch's limits that maximises output(X) - share x X. */
double best_input(const struct relaxation *relaxation, int v, double share);

#endif
