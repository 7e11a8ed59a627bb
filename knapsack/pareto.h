/* Pareto lists of (cost, rate): rising in both, with no point that another beats in both. */
#ifndef KNAPSACK_PARETO_H
#define KNAPSACK_PARETO_H

#include "knapsack/extent.h"
#include "support/memory.h"

struct pareto_point {
    double cost, rate;
    int parts[2]; /* how it was made, in its owner's numbering */
};

/* A zeroed list is empty. Its owner frees `items`. */
struct pareto_list {
    struct pareto_point *items;
    int count;
    size_t room;
};

/* A sum is kept if it passes the tests of budget, least rate and score. Its rate is then cut to
 * the most. */
struct pareto_filter {
    double budget;
    struct extent rate;
    double rate_price, cost_price, least_score; /* score = rate x price - cost x price */
    double rate_rounding; /* a relative gain this small is none; 0 where a bound depends on it */
};

static inline double pareto_score(const struct pareto_filter *filter, struct pareto_point point) {
    return filter->rate_price * point.rate - filter->cost_price * point.cost;
}

/* Each of `count` points with `added` on top. The sum with point k gets the parts
 * {added.parts[0] + k, added.parts[1]}. */
struct pareto_sums {
    const struct pareto_point *points;
    int count;
    struct pareto_point added;
};

/* Makes `list` the best of its own points and the sums. `spare` is a workspace. */
bool pareto_merge(buftail_context *ctx, struct pareto_list *list, struct pareto_list *spare,
                  struct pareto_sums sums, const struct pareto_filter *filter);

/* Costs rise, and rates do not fall. */
bool check_pareto(buftail_context *ctx, const struct pareto_point *points, int count);

static inline void pareto_swap(struct pareto_list *one, struct pareto_list *other) {
    struct pareto_list kept = *one;
    *one = *other;
    *other = kept;
}

#endif
