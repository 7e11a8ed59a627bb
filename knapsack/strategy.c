#include "knapsack/strategy.h"

#include "knapsack/costs.h"
#include "knapsack/proof/attempt.h"
#include "knapsack/proof/limits.h"
#include "knapsack/witness/exchange.h"
#include "knapsack/witness/plans.h"

enum { LIGHT_ROUNDS = 3, NEAR_COUNT = 2 };

typedef bool search_step(struct tree_search *search);

/* The limits alone, with no budget at all. */
static bool prove_light(struct tree_search *search) {
    struct goal *goal = search->goal;
    if (isfinite(goal->cost))
        return true;
    struct box *box = box_new(goal->ctx, goal->index, search->tree, INFINITY);
    bool done = box != NULL, possible = true;
    for (int round = 0; done && possible && round < LIGHT_ROUNDS; round++)
        done = tighten_limits(search, box, INFINITY, &possible);
    if (done && !possible)
        goal->lower = INFINITY;
    box_free(box);
    return done;
}

static bool prove_below(struct tree_search *search, double ceiling) {
    struct goal *goal = search->goal;
    struct box *box = box_new(goal->ctx, goal->index, search->tree, ceiling);
    double bound;
    if (!box || !attempt_box(search, box, ceiling, &bound))
        return false;
    goal->lower = greater(goal->lower, bound);
    return true;
}

static bool prove_at_once(struct tree_search *search) {
    double ceiling = lesser(search->goal->cost, search->goal->cutoff);
    return isinf(ceiling) || prove_below(search, ceiling);
}

static bool exchange(struct tree_search *search) {
    struct goal *goal = search->goal;
    bool done = exchange_sessions(goal, search->cross.cache,
                                  isfinite(goal->cost) ? &goal->best : &search->candidate);
    return done;
}

/* Branch and bound near the best J, where the limits are tight. Its bound holds only there. */
static bool search_nearby(struct tree_search *search) {
    struct goal *goal = search->goal;
    for (double before = INFINITY; cheaper(goal->cost, before) && goal->work_left > 0;) {
        before = goal->cost;
        struct box *box = box_new(goal->ctx, goal->index, search->tree, goal->cost);
        double bound;
        if (!box || !box_keep_near(goal->ctx, box, search->network, &goal->best, 2)) {
            box_free(box);
            return false;
        }
        if (!attempt_box(search, box, goal->cost, &bound))
            return false;
    }
    return true;
}

/* The work of a proof grows steeply with its ceiling, and a proof left unfinished shows little. So
 * the ceiling rises in strides, which lengthen while they come cheap. */
static bool prove_by_strides(struct tree_search *search) {
    struct goal *goal = search->goal;
    double stride = greater(goal->lower, goal->index->least_cost);
    stride = lesser(stride, (lesser(goal->cost, goal->cutoff) - goal->lower) / 2);
    while (!goal_settled(goal) && goal->work_left > 0 &&
           goal->lower < MOST_SESSIONS * goal->index->least_cost) {
        double top = lesser(goal->cost, goal->cutoff), lower = goal->lower;
        double ceiling = lesser(top, grid_round_up(goal->index->grid, lower + stride));
        int64_t work = goal->work_left, reserve = (int64_t)((double)work * 0.4);
        goal->work_left -= reserve;
        bool done = prove_below(search, ceiling);
        goal->work_left += reserve;
        if (!done)
            return false;
        double used = (double)(work - goal->work_left) / (double)work;
        if (cheaper(goal->lower, lesser(ceiling, goal->cost))) {
            stride = (ceiling - lower) / 3;
            if (stride < greater(goal->index->grid / 2, 1e-3 * lower))
                break;
        } else {
            stride *= used < 0.01 ? 2 : used < 0.08 ? 1 : 0.5;
        }
    }
    return true;
}

static bool run_step(struct tree_search *search, search_step *step, double work) {
    struct goal *goal = search->goal;
    if (goal_settled(goal))
        return true;
    int64_t reserve = work < (double)goal->work_left ? goal->work_left - (int64_t)work : 0;
    goal->work_left -= reserve;
    bool done = step(search);
    goal->work_left += reserve;
    return done;
}

bool search_tree(struct goal *goal, struct feeder_cache *cache) {
    struct tree_search search;
    double work = (double)goal->work_left;
    feeder_cache_trim(cache);
    bool done =
        tree_search_init(&search, goal, cache) && run_step(&search, prove_light, work) &&
        run_step(&search, plan_witness, work / 4) &&
        run_step(&search, prove_at_once, work * 0.05) && run_step(&search, exchange, work * 0.15) &&
        run_step(&search, search_nearby, work * 0.05) && run_step(&search, prove_by_strides, work);
    tree_search_free(&search);
    return done;
}
