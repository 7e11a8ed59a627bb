#include "knapsack/proof/attempt.h"

#include "knapsack/costs.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/split.h"

static const double RETREAT_SHARE = 0.4;

struct attempt {
    struct tree_search *search;
    double ceiling;
    double open_bound; /* the least among the boxes given up */
    struct box *top;
};

static double budget_of(const struct attempt *attempt) {
    const struct goal *goal = attempt->search->goal;
    return grid_budget_below(goal->index->grid, lesser(attempt->ceiling, goal->cost));
}

static void close_top(struct attempt *attempt) {
    struct box *closed = attempt->top;
    attempt->top = closed->next;
    box_free(closed);
}

static bool split_top(struct attempt *attempt, double input) {
    struct box *second = attempt->top, *first = box_copy(attempt->search->goal->ctx, second);
    if (!first)
        return false;
    enum split_outcome outcome = split_box(attempt->search, input, first, second);
    if (outcome == SPLIT_DONE) {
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
    if (!bound_box(search, attempt->top, budget, &possible))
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

/* A lower ceiling leaves the closed boxes closed and makes the others easier. So as the work runs
 * out, the ceiling sinks towards what is already proved. */
static void retreat(struct attempt *attempt, double ceiling, double share_left) {
    double proved = least_bound(attempt);
    ceiling = lesser(ceiling, attempt->search->goal->cost);
    attempt->ceiling = lesser(attempt->ceiling, proved + (ceiling - proved) * share_left);
}

bool attempt_box(struct tree_search *search, struct box *box, double ceiling, double *bound) {
    struct goal *goal = search->goal;
    struct attempt attempt = {search, ceiling, INFINITY, box};
    double last_work = RETREAT_SHARE * (double)goal->work_left;
    bool done = true;
    box->bound = goal->lower * (1 - COST_TOLERANCE);
    while (done && attempt.top && goal->work_left > 0) {
        if ((double)goal->work_left < last_work)
            retreat(&attempt, ceiling, (double)goal->work_left / last_work);
        done = keep_going(goal->ctx) && work_on_top(&attempt);
    }
    *bound = grid_round_up(goal->index->grid, least_bound(&attempt));
    while (attempt.top)
        close_top(&attempt);
    return done;
}
