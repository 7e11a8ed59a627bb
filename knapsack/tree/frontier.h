/* Frontiers: the Pareto lists of plans that whole.c combines. A plan is the sum of up to two
 * earlier ones, which its parts name. With no first part, the second is the caller's. */
#ifndef KNAPSACK_TREE_FRONTIER_H
#define KNAPSACK_TREE_FRONTIER_H

#include "knapsack/pareto.h"
#include "knapsack/tree/relaxation.h"

/* Every frontier is a range of one pool. A zeroed pool is empty. */
struct plan_pool {
    struct pareto_point *plans;
    struct pareto_list merged, spare;
    int count;
    size_t room;
    int64_t work;
    bool checked; /* each sum is checked to be a Pareto list */
};

bool pool_add(buftail_context *ctx, struct plan_pool *pool, struct pareto_point plan);
void pool_free(struct plan_pool *pool);

/* The frontier of all sums of a plan from each list. */
bool frontier_sum(buftail_context *ctx, struct plan_pool *pool, struct range a, struct range b,
                  const struct pareto_filter *filter, struct range *sum);

/* How a long frontier is shortened. Each run of plans becomes one with the run's least cost and
 * highest rate if optimistic, which keeps bounds valid; otherwise it keeps its best real plan. */
struct thinning {
    int longest;
    bool optimistic;
};

/* The frontier must be the last of its pool. */
void frontier_thin(struct plan_pool *pool, struct range *frontier, struct thinning thinning,
                   const struct pareto_filter *filter);

#endif
