/* A plan is dropped when its score trails the best of its frontier by more than the surplus. Where
 * that best is below its share of the Lagrangian bound, the surplus shrinks by the difference.
 * See docs/search.md, "Whole sessions". */
#include "knapsack/tree/whole.h"

#include "knapsack/costs.h"

#include <stdlib.h>

/* A plan may be replaced by one that is this much slower: a hundredth of the margin by which the
 * bounds aim below their target. */
static const double RATE_NOISE = 1e-14;

struct subtree {
    struct range frontier;
    double score; /* the frontier's share of the bound */
};

/* Some sessions of one item, taken or left together. */
struct lot {
    int item;
    double count;
};

struct pass {
    buftail_context *ctx;
    struct whole_solution *solution;
    struct relaxation *relaxation;
    const struct prices *prices;
    double surplus;
    struct thinning thinning;
};

void whole_free(struct whole_solution *solution) {
    pool_free(&solution->pool);
    free(solution->counts);
    free(solution->subtrees);
    free(solution->lots);
    free(solution->pending);
}

static struct pareto_filter filter_at(const struct pass *pass, int v, double least_rate) {
    return (struct pareto_filter){.budget = pass->relaxation->budget,
                                  .rate = {least_rate, pass->relaxation->branches[v].input.most},
                                  .rate_price = pass->prices->rate[v],
                                  .cost_price = pass->prices->cost};
}

/* An empty frontier scores minus infinity, and so leaves no surplus. */
static void rescore(struct pass *pass, struct subtree *subtree,
                    const struct pareto_filter *filter) {
    double best = -INFINITY;
    for (int i = subtree->frontier.first; i < subtree->frontier.end; i++)
        best = greater(best, pareto_score(filter, pass->solution->pool.plans[i]));
    pass->surplus -= subtree->score - best;
    subtree->score = best;
}

static bool join(struct pass *pass, int v, struct subtree added, double least_rate) {
    struct subtree *subtree = &pass->solution->subtrees[v];
    struct pareto_filter filter = filter_at(pass, v, least_rate);
    subtree->score += added.score;
    filter.least_score = subtree->score - pass->surplus;
    if (!frontier_sum(pass->ctx, &pass->solution->pool, subtree->frontier, added.frontier, &filter,
                      &subtree->frontier))
        return false;
    frontier_thin(&pass->solution->pool, &subtree->frontier, pass->thinning, &filter);
    rescore(pass, subtree, &filter);
    return true;
}

static bool join_lot(struct pass *pass, int v, struct lot lot, double least_rate) {
    struct whole_solution *solution = pass->solution;
    struct cover_item item = pass->relaxation->items[lot.item];
    struct subtree choice = {
        {solution->pool.count, solution->pool.count + 2},
        greater(0, -lot.count * session_loss(pass->prices, v, item.rate, item.cost))};
    struct pareto_point taken = {
        lot.count * item.cost, lot.count * item.rate, {NONE, solution->lot_count}};
    if (!RESERVE(pass->ctx, solution->lots, solution->lot_room, solution->lot_count + 1))
        return false;
    solution->lots[solution->lot_count++] = lot;
    return pool_add(pass->ctx, &solution->pool, (struct pareto_point){0, 0, {NONE, NONE}}) &&
           pool_add(pass->ctx, &solution->pool, taken) && join(pass, v, choice, least_rate);
}

static double useful_count(const struct pass *pass, int v, struct cover_item item, double surplus) {
    double loss = session_loss(pass->prices, v, item.rate, item.cost);
    return loss > 0 ? lesser(item.limit, floor(surplus / loss)) : item.limit;
}

/* Halves make up any count. The large lots go first, so that the limits on X prune early. */
static bool join_items(struct pass *pass, int v) {
    const struct relaxed_feeder *branch = &pass->relaxation->branches[v];
    const struct cover_item *items = pass->relaxation->items;
    double surplus = pass->surplus, to_come = 0;
    for (int i = branch->items.first; i < branch->items.end; i++)
        to_come += useful_count(pass, v, items[i], surplus) * items[i].rate;
    double least_rate = branch->input.least - 1e-12 * (branch->input.least + to_come);
    for (int i = branch->items.first; i < branch->items.end; i++)
        for (double left = useful_count(pass, v, items[i], surplus);
             left >= 1 && pass->surplus >= 0;) {
            struct lot lot = {i, ceil(left / 2)};
            left -= lot.count;
            to_come -= lot.count * items[i].rate;
            if (!join_lot(pass, v, lot, least_rate - to_come))
                return false;
        }
    return true;
}

/* The least wasteful item at a feeder that only the budget limits; of rate 0 if there is none. */
static struct cover_item filler_at(const struct pass *pass, int v) {
    struct range items = pass->relaxation->branches[v].items;
    struct cover_item best = {0, 1, 0};
    for (int i = items.first; i < items.end; i++) {
        struct cover_item item = pass->relaxation->items[i];
        if ((item.limit + 1) * item.cost > pass->relaxation->budget &&
            item.rate * best.cost > best.rate * item.cost)
            best = item;
    }
    return best;
}

/* Drops each plan of the pool's last frontier that a cheaper one matches, given one more filler. */
static void drop_replaceable(struct plan_pool *pool, struct range *frontier,
                             struct cover_item filler) {
    struct pareto_point *plans = pool->plans;
    int kept = frontier->end, cheaper_plan = frontier->end - 1;
    for (int i = frontier->end - 1; i >= frontier->first; i--) {
        while (
            cheaper_plan >= frontier->first &&
            (cheaper_plan >= i || cheaper(plans[i].cost, plans[cheaper_plan].cost + filler.cost)))
            cheaper_plan--;
        if (cheaper_plan < frontier->first ||
            plans[cheaper_plan].rate + filler.rate < plans[i].rate * (1 - RATE_NOISE))
            plans[--kept] = plans[i];
    }
    frontier->first = kept;
}

/* Adds what a feeder passes on to its parent's input. */
static bool pass_on(struct pass *pass, int v) {
    struct plan_pool *pool = &pass->solution->pool;
    struct extent *limits = &pass->relaxation->branches[v].input;
    struct subtree input = pass->solution->subtrees[v];
    int parent = pass->relaxation->tree->feeders[v].parent;
    struct subtree output = {{pool->count, 0},
                             input.score + branch_profit(pass->prices, pass->relaxation, v)};
    struct pareto_filter filter = filter_at(pass, parent, 0);
    double most = limits->least;
    for (int i = input.frontier.first; i < input.frontier.end; i++) {
        double rate = lesser(pool->plans[i].rate, limits->most);
        struct pareto_point plan = {
            pool->plans[i].cost, branch_output(pass->relaxation, v, rate), {i, NONE}};
        if (rate < limits->least * (1 - 1e-12) ||
            pareto_score(&filter, plan) < output.score - pass->surplus)
            continue;
        most = greater(most, rate);
        if (!pool_add(pass->ctx, pool, plan))
            return false;
    }
    limits->most = most;
    output.frontier.end = pool->count;
    pool->work += 3 * (input.frontier.end - input.frontier.first) + 20;
    rescore(pass, &output, &filter);
    if (pass->surplus < 0)
        return true;
    if (output.frontier.end - output.frontier.first > 1)
        drop_replaceable(pool, &output.frontier, filler_at(pass, parent));
    return join(pass, parent, output, 0);
}

static bool count_sessions(buftail_context *ctx, struct whole_solution *solution, int item_count,
                           int plan) {
    if (!RESERVE(ctx, solution->counts, solution->count_room, item_count) ||
        !RESERVE(ctx, solution->pending, solution->pending_room, 1))
        return false;
    for (int i = 0; i < item_count; i++)
        solution->counts[i] = 0;
    solution->pending[0] = plan;
    for (int waiting = 1; waiting > 0;) {
        const int *parts = solution->pool.plans[solution->pending[--waiting]].parts;
        if (!RESERVE(ctx, solution->pending, solution->pending_room, waiting + 2))
            return false;
        if (parts[0] == NONE && parts[1] != NONE)
            solution->counts[solution->lots[parts[1]].item] += solution->lots[parts[1]].count;
        for (int k = 0; parts[0] != NONE && k < 2 && parts[k] != NONE; k++)
            solution->pending[waiting++] = parts[k];
    }
    return true;
}

static bool choose_plan(struct pass *pass) {
    struct whole_solution *solution = pass->solution;
    struct range root = solution->subtrees[0].frontier;
    for (int i = root.first; i < root.end; i++)
        if (solution->pool.plans[i].rate > pass->relaxation->target) {
            struct extent *limits = &pass->relaxation->branches[0].input;
            limits->most = lesser(limits->most, solution->pool.plans[root.end - 1].rate);
            solution->cost = solution->pool.plans[i].cost;
            return count_sessions(pass->ctx, solution, pass->relaxation->item_count, i);
        }
    return true;
}

bool whole_solve(buftail_context *ctx, struct whole_solution *solution,
                 struct relaxation *relaxation, const struct prices *prices,
                 struct thinning thinning) {
    struct pass pass = {ctx, solution, relaxation, prices, prices->surplus, thinning};
    int count = relaxation->tree->count;
    solution->cost = INFINITY;
    solution->pool.count = solution->lot_count = 0;
    solution->pool.work = 0;
    bool done = RESERVE(ctx, solution->subtrees, solution->subtree_room, count);
    for (int v = 0; done && v < count; v++) {
        double base = relaxation->branches[v].base;
        solution->subtrees[v] = (struct subtree){{v, v + 1}, prices->rate[v] * base};
        done = pool_add(ctx, &solution->pool, (struct pareto_point){0, base, {NONE, NONE}});
    }
    for (int v = count - 1; done && v >= 0 && pass.surplus >= 0; v--)
        done = join_items(&pass, v) && (v == 0 || pass.surplus < 0 || pass_on(&pass, v));
    *relaxation->work_left -= 2 * solution->pool.work;
    return done && (pass.surplus < 0 || choose_plan(&pass));
}
