#include "knapsack/tree/frontier.h"

#include <stdlib.h>
#include <string.h>

bool pool_add(buftail_context *ctx, struct plan_pool *pool, struct pareto_point plan) {
    if (!RESERVE(ctx, pool->plans, pool->room, pool->count + 1))
        return false;
    pool->plans[pool->count++] = plan;
    return true;
}

void pool_free(struct plan_pool *pool) {
    free(pool->plans);
    free(pool->merged.items);
    free(pool->spare.items);
}

bool frontier_sum(buftail_context *ctx, struct plan_pool *pool, struct range a, struct range b,
                  const struct pareto_filter *filter, struct range *sum) {
    bool a_longer = a.end - a.first >= b.end - b.first;
    struct range longer = a_longer ? a : b, shorter = a_longer ? b : a;
    struct pareto_sums sums = {.points = pool->plans + longer.first,
                               .count = longer.end - longer.first};
    pool->merged.count = 0;
    for (int i = shorter.first; i < shorter.end; i++) {
        sums.added =
            (struct pareto_point){pool->plans[i].cost, pool->plans[i].rate, {longer.first, i}};
        pool->work += pool->merged.count + sums.count + 4;
        if (!keep_going(ctx) || !pareto_merge(ctx, &pool->merged, &pool->spare, sums, filter))
            return false;
    }
    int length = pool->merged.count;
    if (!RESERVE(ctx, pool->plans, pool->room, pool->count + length))
        return false;
    if (length > 0)
        memcpy(pool->plans + pool->count, pool->merged.items, (size_t)length * sizeof *pool->plans);
    *sum = (struct range){pool->count, pool->count + length};
    pool->count += length;
    return !pool->checked || check_pareto(ctx, pool->merged.items, length);
}

void frontier_thin(struct plan_pool *pool, struct range *frontier, struct thinning thinning,
                   const struct pareto_filter *filter) {
    if (frontier->end - frontier->first <= thinning.longest)
        return;
    struct pareto_point *plans = pool->plans;
    double start = plans[frontier->first].cost;
    double width = (plans[frontier->end - 1].cost - start) / thinning.longest;
    int last = frontier->first;
    for (int i = frontier->first + 1; i < frontier->end; i++) {
        struct pareto_point plan = plans[i];
        if (plan.cost - start >= width) {
            start = plan.cost;
            last++;
        } else if (thinning.optimistic) {
            plan.cost = start;
        } else if (pareto_score(filter, plan) < pareto_score(filter, plans[last]) ||
                   last == frontier->first) {
            continue;
        }
        plans[last] = plan;
    }
    pool->count = frontier->end = last + 1;
}
