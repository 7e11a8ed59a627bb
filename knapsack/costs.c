#include "knapsack/costs.h"

#include <stdint.h>

static const double STEPS_PER_UNIT = 1e6;
static const double MOST_EXACT_STEPS = 1e15;
static const double ROUNDING_NOISE = 1e-14;

/* The value in millionths, or 0 if it is not a whole number of them. */
static int64_t whole_steps(double value) {
    double steps = value * STEPS_PER_UNIT;
    double whole = round(steps);
    return whole < MOST_EXACT_STEPS && fabs(steps - whole) <= ROUNDING_NOISE * whole
               ? (int64_t)whole
               : 0;
}

double grid_including(double grid, double beta) {
    int64_t divisor = whole_steps(beta);
    if (grid == 0 || divisor == 0)
        return 0;
    for (int64_t other = isinf(grid) ? 0 : whole_steps(grid); other != 0;) {
        int64_t rest = divisor % other;
        divisor = other;
        other = rest;
    }
    return (double)divisor / STEPS_PER_UNIT;
}

static bool usable(double grid) { return grid > 0 && isfinite(grid); }

double grid_round_up(double grid, double bound) {
    return usable(grid) ? fmax(bound, grid * ceil(bound * (1 - COST_TOLERANCE) / grid)) : bound;
}

double grid_budget_below(double grid, double cost) {
    double budget = cost * (1 - COST_TOLERANCE);
    if (!usable(grid) || isinf(cost))
        return budget;
    return fmin(budget, grid * floor(budget / grid) * (1 + COST_TOLERANCE));
}

double tidy_cost(double cost) {
    int64_t steps = isfinite(cost) ? whole_steps(cost) : 0;
    return steps ? (double)steps / STEPS_PER_UNIT : cost;
}
