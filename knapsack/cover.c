/* Depth-first branch and bound over the items in order of rate per cost.
 * See docs/search.md, "Plain knapsack". */
#include "knapsack/cover.h"

#include "knapsack/costs.h"
#include "support/memory.h"
#include "support/order.h"

#include <stdlib.h>

enum { WORK_LIMIT = 4000000 };

struct level {
    struct cover_item item;
    int index;         /* the caller's */
    double need, cost; /* still needed, and spent, before this item */
    double count, best_count;
};

struct cover_search {
    struct level *levels;
    int count, best_depth;
    double grid, best;
    long work;
};

static int by_cost(const void *left, const void *right) {
    const struct level *a = left, *b = right;
    int sign = order_of(a->item.cost, b->item.cost);
    sign = sign ? sign : order_of(b->item.rate, a->item.rate);
    sign = sign ? sign : order_of(b->item.limit, a->item.limit);
    return sign ? sign : a->index - b->index;
}

static int by_yield(const void *left, const void *right) {
    const struct level *a = left, *b = right;
    int sign = order_of(b->item.rate / b->item.cost, a->item.rate / a->item.cost);
    return sign ? sign : by_cost(left, right);
}

/* An item is never needed if an unlimited one costs no more and sends no less. */
static void drop_dominated(struct cover_search *search) {
    qsort(search->levels, (size_t)search->count, sizeof *search->levels, by_cost);
    int kept = 0;
    double unlimited_rate = 0;
    for (int i = 0; i < search->count; i++) {
        struct cover_item item = search->levels[i].item;
        if (item.rate <= unlimited_rate || item.limit < 1)
            continue;
        if (isinf(item.limit))
            unlimited_rate = item.rate;
        search->levels[kept++] = search->levels[i];
        search->grid = grid_including(search->grid, item.cost);
    }
    search->count = kept;
}

/* Let b be the best unlimited item and g divide both costs. Then cost_b / g of a worse item can be
 * swapped for some of b at the same cost and no less rate, so fewer than that will do. */
static void limit_by_exchange(struct cover_search *search) {
    int best = 0;
    while (best < search->count && isfinite(search->levels[best].item.limit))
        best++;
    for (int i = best + 1; i < search->count; i++) {
        struct cover_item *item = &search->levels[i].item;
        double cost = search->levels[best].item.cost;
        double divisor = grid_including(grid_including(INFINITY, cost), item->cost);
        if (divisor > 0)
            item->limit = fmin(item->limit, round(cost / divisor) - 1);
    }
}

/* The cost of covering the need with fractions of the items from `first` on. */
static double fractional_cost(struct cover_search *search, int first, double need) {
    double cost = 0;
    for (int i = first; i < search->count; i++) {
        struct cover_item item = search->levels[i].item;
        search->work++;
        if (item.rate * item.limit > need)
            return cost + need / item.rate * item.cost;
        need -= item.rate * item.limit;
        cost += item.cost * item.limit;
    }
    return INFINITY;
}

static void record(struct cover_search *search, int depth, double cost) {
    if (!cheaper(cost, search->best))
        return;
    search->best = cost;
    search->best_depth = depth + 1;
    for (int i = 0; i <= depth; i++)
        search->levels[i].best_count = search->levels[i].count;
    search->work += depth;
}

/* Tries this item as the last one, and leaves its count one above the largest that falls short. */
static void enter(struct cover_search *search, int depth, double need, double cost) {
    struct level *level = &search->levels[depth];
    level->need = need;
    level->cost = cost;
    level->count = floor(need / level->item.rate) + 1;
    if (level->count <= level->item.limit)
        record(search, depth, cost + level->count * level->item.cost);
    else
        level->count = level->item.limit + 1;
}

/* Taking fewer of an item only raises the bound, so the first count to fail ends its level. */
static bool explore(struct cover_search *search, double need, double root_bound) {
    enter(search, 0, need, 0);
    for (int depth = 0; depth >= 0 && cheaper(root_bound, search->best);) {
        if (++search->work > WORK_LIMIT && isfinite(search->best))
            return false;
        struct level *level = &search->levels[depth];
        level->count--;
        double left = fmax(0, level->need - level->count * level->item.rate);
        double spent = level->cost + level->count * level->item.cost;
        double bound =
            level->count < 0 ? INFINITY : spent + fractional_cost(search, depth + 1, left);
        if (cheaper(grid_round_up(search->grid, bound), search->best))
            enter(search, ++depth, left, spent);
        else
            depth--;
    }
    return true;
}

bool cover_solve(buftail_context *ctx, const struct cover_item *items, int item_count, double need,
                 double *counts, struct cover *found) {
    struct cover_search search = {.count = item_count, .grid = INFINITY, .best = INFINITY};
    for (int i = 0; counts && i < item_count; i++)
        counts[i] = 0;
    *found = (struct cover){0, 0};
    if (need < 0)
        return true;
    search.levels = allocate(ctx, (size_t)item_count, sizeof *search.levels);
    if (!search.levels)
        return false;
    for (int i = 0; i < item_count; i++)
        search.levels[i] = (struct level){.item = items[i], .index = i};
    drop_dominated(&search);
    qsort(search.levels, (size_t)search.count, sizeof *search.levels, by_yield);
    limit_by_exchange(&search);
    double bound = grid_round_up(search.grid, fractional_cost(&search, 0, need));
    bool proved = isinf(bound) || explore(&search, need, bound);
    *found = (struct cover){tidy_cost(search.best), tidy_cost(proved ? search.best : bound)};
    for (int i = 0; counts && i < search.best_depth; i++)
        counts[search.levels[i].index] = search.levels[i].best_count;
    free(search.levels);
    return true;
}
