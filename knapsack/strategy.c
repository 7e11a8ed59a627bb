#include "knapsack/strategy.h"

#include "knapsack/costs.h"
#include "knapsack/exhaust.h"
#include "knapsack/proof/attempt.h"
#include "knapsack/proof/cut.h"
#include "knapsack/proof/limits.h"
#include "knapsack/witness/exchange.h"
#include "knapsack/witness/plans.h"
#include "knapsack/witness/shuffle.h"

enum { LIGHT_ROUNDS = 3, NEAR_COUNT = 2 };

typedef bool search_step(struct tree_search *search);

static bool prove_light_by_cut(struct tree_search *search) {
    struct goal *goal = search->goal;
    double most_input;
    if (!cut_bound(goal, search->tree, &most_input))
        return false;
    if (most_input <= goal->target)
        goal->lower = INFINITY;
    return true;
}

static bool exhaust(struct tree_search *search) { return search_exhaustively(search->goal); }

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
    bool done = exchange_sessions(goal, isfinite(goal->cost) ? &goal->best : &search->candidate);
    return done;
}

static bool shuffle(struct tree_search *search) {
    return isinf(search->goal->cost) || shuffle_sessions(search->goal);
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

/* The work of a proof grows about exponentially with its ceiling. So the ceiling rises in strides,
 * and the last two proofs tell how far the next can reach. */
static bool prove_by_strides(struct tree_search *search) {
    struct goal *goal = search->goal;
    double stride = lesser(greater(goal->lower, goal->index->least_cost),
                           (lesser(goal->cost, goal->cutoff) - goal->lower) / 3);
    double last_work = 0;
    while (!goal_settled(goal) && (double)goal->work_left > last_work &&
           goal->lower < MOST_SESSIONS * goal->index->least_cost) {
        double from = goal->lower, work = (double)goal->work_left;
        double ceiling = lesser(lesser(goal->cost, goal->cutoff),
                                grid_round_up(goal->index->grid, from + stride));
        if (!prove_below(search, ceiling))
            return false;
        if (!cheaper(from, goal->lower))
            break;
        work -= (double)goal->work_left;
        double steepness =
            log(greater(8, last_work > 0 ? work / last_work : 0)) / (goal->lower - from);
        double room = log(greater(1, (double)goal->work_left / work));
        double rest = lesser(goal->cost, goal->cutoff) - goal->lower;
        stride = lesser(log(8), room * 0.7) / steepness;
        stride = rest * steepness < room * 1 ? rest : lesser(stride, rest * 0.6);
        stride = lesser(stride, goal->lower);
        last_work = work;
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

bool search_tree(struct goal *goal) {
    struct tree_search search;
    double work = (double)goal->work_left;
    bool done =
        tree_search_init(&search, goal) && run_step(&search, prove_light_by_cut, work / 20) &&
        run_step(&search, prove_light, work) && run_step(&search, plan_witness, work / 4) &&
        run_step(&search, prove_at_once, work * 0.05) && run_step(&search, exchange, work * 0.15) &&
        run_step(&search, exhaust, work * 0.2) && run_step(&search, shuffle, work * 0.06) &&
        run_step(&search, search_nearby, work * 0.05) && run_step(&search, prove_by_strides, work);
    tree_search_free(&search);
    return done;
}
