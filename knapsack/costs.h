/* Costs are sums of betas: how they compare, and the grid that they lie on. */
#ifndef KNAPSACK_COSTS_H
#define KNAPSACK_COSTS_H

#include <math.h>
#include <stdbool.h>

/* Costs within this relative distance count as equal, so that 3 x 0.1 ties with 0.3. */
#define COST_TOLERANCE 1e-12

static inline bool cheaper(double cost, double other) {
    return cost < other * (1 - COST_TOLERANCE);
}

/* A grid is a number that divides every beta, and so every cost; 0 stands for none. Start from
 * INFINITY and add each beta in turn. Only decimals of up to six places are recognised. */
double grid_including(double grid, double beta);

/* The least cost on the grid that a lower bound allows. */
double grid_round_up(double grid, double bound);

/* A budget that admits every cost cheaper than this one, and not this one. */
double grid_budget_below(double grid, double cost);

/* The decimal that a sum of betas stands for: 0.3, not 0.30000000000000004. */
double tidy_cost(double cost);

#endif
