#include "knapsack/tree/frontier.h"

#include "knapsack/costs.h"

#include <stdlib.h>
#include <string.h>

bool pool_add(buftail_context *ctx, struct plan_pool *pool, struct plan plan) {
    if (!RESERVE(ctx, pool->plans, pool->room, pool->count + 1))
        return false;
    pool->plans[pool->count++] = plan;
    return true;
}

void pool_free(struct plan_pool *pool) {
    free(pool->plans);
    free(pool->merged);
    free(pool->merging);
}

/* Plans come in order of cost. Returns the new length. */
static inline int append(struct plan *list, int length, struct plan plan) {
    if (length > 0 && plan.rate <= list[length - 1].rate)
        return length;
    if (length > 0 && !cheaper(list[length - 1].cost, plan.cost))
        plan.cost = list[--length].cost;
    list[length] = plan;
    return length + 1;
}

/* Merges the sums of one plan with a whole frontier into the `known` plans of pool->merged. */
static int merge_shifted(struct plan_pool *pool, int known, struct range frontier, int shift,
                         const struct plan_filter *filter) {
    struct plan added = pool->plans[shift];
    int length = 0, next = 0;
    for (int i = frontier.first; i < frontier.end; i++) {
        struct plan sum = {pool->plans[i].cost + added.cost,
                           lesser(pool->plans[i].rate + added.rate, filter->rate.most),
                           {i, shift}};
        if (sum.cost > filter->budget)
            break;
        if (sum.rate < filter->rate.least || plan_score(filter, sum) < filter->least_score)
            continue;
        while (next < known && pool->merged[next].cost <= sum.cost)
            length = append(pool->merging, length, pool->merged[next++]);
        length = append(pool->merging, length, sum);
    }
    while (next < known)
        length = append(pool->merging, length, pool->merged[next++]);
    pool->work += known + frontier.end - frontier.first + 4;
    return length;
}

static void swap_buffers(struct plan_pool *pool) {
    struct plan *plans = pool->merged;
    size_t room = pool->merged_room;
    pool->merged = pool->merging;
    pool->merged_room = pool->merging_room;
    pool->merging = plans;
    pool->merging_room = room;
}

bool frontier_sum(buftail_context *ctx, struct plan_pool *pool, struct range a, struct range b,
                  const struct plan_filter *filter, struct range *sum) {
    bool a_longer = a.end - a.first >= b.end - b.first;
    struct range longer = a_longer ? a : b, shorter = a_longer ? b : a;
    int length = 0;
    for (int i = shorter.first; i < shorter.end; i++) {
        if (!keep_going(ctx) ||
            !RESERVE(ctx, pool->merging, pool->merging_room, length + longer.end - longer.first))
            return false;
        length = merge_shifted(pool, length, longer, i, filter);
        swap_buffers(pool);
    }
    if (!RESERVE(ctx, pool->plans, pool->room, pool->count + length))
        return false;
    if (length > 0)
        memcpy(pool->plans + pool->count, pool->merged, (size_t)length * sizeof *pool->plans);
    *sum = (struct range){pool->count, pool->count + length};
    pool->count += length;
    return true;
}

void frontier_thin(struct plan_pool *pool, struct range *frontier, struct thinning thinning,
                   const struct plan_filter *filter) {
    if (frontier->end - frontier->first <= thinning.longest)
        return;
    struct plan *plans = pool->plans;
    double start = plans[frontier->first].cost;
    double width = (plans[frontier->end - 1].cost - start) / thinning.longest;
    int last = frontier->first;
    for (int i = frontier->first + 1; i < frontier->end; i++) {
        struct plan plan = plans[i];
        if (plan.cost - start >= width) {
            start = plan.cost;
            last++;
        } else if (thinning.flattering) {
            plan.cost = start;
        } else if (plan_score(filter, plan) < plan_score(filter, plans[last]) ||
                   last == frontier->first) {
            continue;
        }
        plans[last] = plan;
    }
    pool->count = frontier->end = last + 1;
}
