/* The Lagrangian bound on the tree relaxation. At prices s_v for rate and lambda for cost,
 *
 *   root input <= lambda budget + sum_v (profit_v + s_v base_v) + sum_i (s_v r_i - lambda c_i)+ u_i
 *
 * where profit_v is the largest s_parent output_v(X) - s_v X, and u_i is item i's limit. The
 * surplus is this bound less the target. No solution falls short of the terms by more, in total. */
#ifndef KNAPSACK_TREE_PRICES_H
#define KNAPSACK_TREE_PRICES_H

#include "knapsack/tree/curves.h"

/* A zeroed one is ready for use. */
struct prices {
    double *rate; /* s_v */
    double cost;  /* lambda */
    double surplus;
    size_t rate_room;
    struct curves curves;
};

/* The budget and the limits on X must be finite. */
bool prices_find(buftail_context *ctx, struct prices *prices, const struct relaxation *relaxation);
void prices_free(struct prices *prices);

double branch_profit(const struct prices *prices, const struct relaxation *relaxation, int v);

/* What each session of this kind at a feeder takes from the surplus; negative if it adds. */
static inline double session_loss(const struct prices *prices, int v, double rate, double cost) {
    return prices->cost * cost - prices->rate[v] * rate;
}

/* Narrows each branch's limits on X to where its own shortfall stays within the surplus. */
void prices_narrow_inputs(const struct prices *prices, struct relaxation *relaxation);

#endif
