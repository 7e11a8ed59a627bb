/* Pareto lists of (cost, rate): rising in both, with no plan that another beats in both. */
#ifndef KNAPSACK_TREE_FRONTIER_H
#define KNAPSACK_TREE_FRONTIER_H

#include "knapsack/tree/relaxation.h"

/* A plan is the sum of up to two earlier ones. With no first part, the second is the caller's. */
struct plan {
    double cost, rate;
    int parts[2];
};

/* Every frontier is a range of one pool. A zeroed pool is empty. */
struct plan_pool {
    struct plan *plans, *merged, *merging;
    int count;
    size_t room, merged_room, merging_room;
    int64_t work;
};

/* A sum is kept if it passes all three tests. Its rate is then cut to the most. */
struct plan_filter {
    double budget;
    struct span rate;
    double rate_price, cost_price, least_score; /* score = rate x price - cost x price */
};

static inline double plan_score(const struct plan_filter *filter, struct plan plan) {
    return filter->rate_price * plan.rate - filter->cost_price * plan.cost;
}

bool pool_add(buftail_context *ctx, struct plan_pool *pool, struct plan plan);
void pool_free(struct plan_pool *pool);

/* The frontier of all sums of a plan from each list. */
bool frontier_sum(buftail_context *ctx, struct plan_pool *pool, struct range a, struct range b,
                  const struct plan_filter *filter, struct range *sum);

/* How a long frontier is shortened. Each run of plans becomes one with the run's least cost and
 * highest rate if flattering, which keeps bounds valid; otherwise it keeps its best real plan. */
struct thinning {
    int longest;
    bool flattering;
};

/* The frontier must be the last of its pool. */
void frontier_thin(struct plan_pool *pool, struct range *frontier, struct thinning thinning,
                   const struct plan_filter *filter);

#endif
