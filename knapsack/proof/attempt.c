/* See docs/search.md, "Branching". */
#include "knapsack/proof/attempt.h"

#include "knapsack/costs.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/split.h"

/* Shares of an attempt's work: the most before it retreats, and the least before it is judged. */
static const double ADVANCE_SHARE = 0.6;
static const double TRIAL_SHARE = 0.1;
static const double LEAST_TRIAL_WORK = 2e7;

/* An attempt is hopeless if its pace so far would need this many times its work. */
static const double HOPELESS_FACTOR = 3;

struct attempt {
    struct tree_search *search;
    double ceiling;
    double open_bound; /* the least among the boxes given up */
    struct box *top;
    double progress; /* the shares of the closed boxes */
};

static double budget_of(const struct attempt *attempt) {
    const struct goal *goal = attempt->search->goal;
    return grid_budget_below(goal->index->grid, lesser(attempt->ceiling, goal->cost));
}

static void close_top(struct attempt *attempt) {
    struct box *closed = attempt->top;
    attempt->top = closed->next;
    attempt->progress += closed->share;
    box_free(closed);
}

static bool split_top(struct attempt *attempt, double input) {
    struct box *second = attempt->top, *first = box_copy(attempt->search->goal->ctx, second);
    if (!first)
        return false;
    enum split_outcome outcome = split_box(attempt->search, input, first, second);
    if (outcome == SPLIT_DONE) {
        second->share /= 2;
        first->share = second->share;
        first->next = second;
        attempt->top = first;
        return true;
    }
    box_free(first);
    if (outcome == SPLIT_STUCK)
        attempt->open_bound = lesser(attempt->open_bound, second->bound);
    close_top(attempt);
    return true;
}

/* A box is bounded again, and not split, when the budget has fallen or its frontiers lengthen. */
static bool work_on_top(struct attempt *attempt) {
    struct tree_search *search = attempt->search;
    double budget = budget_of(attempt), input;
    bool possible;
    if (!keep_going(search->goal->ctx) || !bound_box(search, attempt->top, budget, &possible))
        return false;
    if (!possible) {
        close_top(attempt);
        return true;
    }
    return goal_try(search->goal, &search->candidate, &input) &&
           (budget_of(attempt) < budget || lengthen_frontiers(search, attempt->top, input) ||
            split_top(attempt, input));
}

static double least_bound(const struct attempt *attempt) {
    double least =
        lesser(attempt->open_bound, lesser(attempt->ceiling, attempt->search->goal->cost));
    for (const struct box *box = attempt->top; box; box = box->next)
        least = lesser(least, box->bound);
    return least;
}

static bool advance(struct attempt *attempt) {
    struct goal *goal = attempt->search->goal;
    double work = (double)goal->work_left, trial = greater(LEAST_TRIAL_WORK, TRIAL_SHARE * work);
    while (attempt->top) {
        double used = work - (double)goal->work_left;
        if (used >= ADVANCE_SHARE * work ||
            (used > trial && used > HOPELESS_FACTOR * work * attempt->progress))
            break;
        if (!work_on_top(attempt))
            return false;
    }
    return true;
}

/* A lower ceiling leaves the closed boxes closed and makes the others easier. So over this much
 * more work, the ceiling sinks towards what is already proved. */
static bool retreat(struct attempt *attempt, int64_t work) {
    struct goal *goal = attempt->search->goal;
    double ceiling = lesser(attempt->ceiling, goal->cost);
    int64_t end = goal->work_left - work;
    while (attempt->top && goal->work_left > end) {
        double proved = least_bound(attempt);
        double share_left = (double)(goal->work_left - end) / (double)work;
        attempt->ceiling = lesser(attempt->ceiling, proved + (ceiling - proved) * share_left);
        if (!work_on_top(attempt))
            return false;
    }
    return true;
}

bool attempt_box(struct tree_search *search, struct box *box, double ceiling, double *bound) {
    struct goal *goal = search->goal;
    struct attempt attempt = {search, ceiling, INFINITY, box, 0};
    int64_t work = goal->work_left;
    box->bound = goal->lower * (1 - COST_TOLERANCE);
    box->share = 1;
    bool done = advance(&attempt);
    int64_t used = work - goal->work_left;
    done = done && retreat(&attempt, used < goal->work_left ? used : goal->work_left);
    *bound = grid_round_up(goal->index->grid, least_bound(&attempt));
    while (attempt.top)
        close_top(&attempt);
    return done;
}
