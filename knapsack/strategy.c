/* See docs/search.md, "Order of work". */
#include "knapsack/strategy.h"

#include "knapsack/costs.h"
#include "knapsack/exhaust.h"
#include "knapsack/proof/attempt.h"
#include "knapsack/proof/cut.h"
#include "knapsack/proof/limits.h"
#include "knapsack/witness/exchange.h"
#include "knapsack/witness/plans.h"
#include "knapsack/witness/shuffle.h"

enum { LIGHT_ROUNDS = 3, NEAR_COUNTS = 2 };

/* The spare work goes to low exponents, which are the ones that lose traffic, and to wide gaps. */
static const double LOW_EXPONENT = 10;
static const double WIDE_GAP = 0.245;

/* A stride aims to multiply the work by this much, and to use a part of what is left. */
static const double STRIDE_GROWTH = 8;
static const double STRIDE_ROOM = 0.7;
static const double LONGEST_STRIDE = 0.6; /* of the remaining gap, unless all of it is in reach */

struct search_step {
    bool (*run)(struct tree_search *search);
    double share; /* of the work at the start */
};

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
static bool prove_light_by_limits(struct tree_search *search) {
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
    return exchange_sessions(goal, isfinite(goal->cost) ? &goal->best : &search->candidate);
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
        if (!box || !box_keep_near(goal->ctx, box, search->network, &goal->best, NEAR_COUNTS)) {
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
        bool fell_short = cheaper(goal->lower, ceiling);
        if (!cheaper(from, goal->lower) ||
            (fell_short && goal->lower > (1 - goal->bearable_gap) * goal->cost))
            break;
        work -= (double)goal->work_left;
        double steepness = log(greater(STRIDE_GROWTH, last_work > 0 ? work / last_work : 0)) /
                           (goal->lower - from);
        double room = log(greater(1, (double)goal->work_left / work));
        double rest = lesser(goal->cost, goal->cutoff) - goal->lower;
        stride = lesser(log(STRIDE_GROWTH), room * STRIDE_ROOM) / steepness;
        stride = rest * steepness < room ? rest : lesser(stride, rest * LONGEST_STRIDE);
        stride = lesser(stride, fell_short ? (ceiling - goal->lower) / 4 : goal->lower);
        last_work = work;
    }
    return true;
}

static void grant_spare_work(struct goal *goal) {
    goal->work_left += goal->spare_work;
    goal->spare_work = 0;
}

static bool prove(struct tree_search *search) {
    struct goal *goal = search->goal;
    bool low = goal->cost <= LOW_EXPONENT;
    if (low)
        grant_spare_work(goal);
    if (!prove_by_strides(search))
        return false;
    double ceiling = lesser((1 - WIDE_GAP) * goal->cost, goal->cutoff);
    if (low || !goal->narrows_wide_gaps || isinf(goal->cost) || !cheaper(goal->lower, ceiling))
        return true;
    grant_spare_work(goal);
    return prove_below(search, ceiling);
}

static bool run_steps(struct goal *goal, const struct search_step *steps, size_t count) {
    struct tree_search search;
    double work = (double)goal->work_left;
    bool done = tree_search_init(&search, goal);
    for (size_t i = 0; done && i < count && !goal_settled(goal); i++) {
        int64_t reserve = (int64_t)greater(0, (double)goal->work_left - steps[i].share * work);
        goal->work_left -= reserve;
        done = steps[i].run(&search);
        goal->work_left += reserve;
    }
    tree_search_free(&search);
    return done;
}

bool search_for_light(struct goal *goal) {
    static const struct search_step steps[] = {{prove_light_by_cut, 0.05},
                                               {prove_light_by_limits, 1}};
    return run_steps(goal, steps, COUNT_OF(steps));
}

/* Most queues end at the second step. The next four seek a better J, which makes a proof easier. */
bool search_tree(struct goal *goal) {
    static const struct search_step steps[] = {
        {plan_witness, 0.25}, {prove_at_once, 0.05}, {exchange, 0.15}, {exhaust, 0.2},
        {shuffle, 0.06},      {search_nearby, 0.05}, {prove, 1},
    };
    return run_steps(goal, steps, COUNT_OF(steps));
}
