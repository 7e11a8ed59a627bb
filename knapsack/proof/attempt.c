#include "knapsack/proof/attempt.h"

#include "knapsack/costs.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/split.h"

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

static void give_up_top(struct attempt *attempt) {
    attempt->open_bound = lesser(attempt->open_bound, attempt->top->bound);
    close_top(attempt);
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
    if (outcome == SPLIT_SINGLE)
        close_top(attempt);
    else
        give_up_top(attempt);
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

bool attempt_box(struct tree_search *search, struct box *box, double ceiling, double *bound) {
    struct goal *goal = search->goal;
    struct attempt attempt = {search, ceiling, INFINITY, box};
    bool done = true;
    box->bound = goal->lower * (1 - COST_TOLERANCE);
    double retreat = 0.4 * (double)goal->work_left;
    double reach = lesser(ceiling, goal->cost) - goal->lower;
    while (done && attempt.top && goal->work_left > 0) {
        if ((double)goal->work_left < retreat)
            attempt.ceiling = goal->lower + reach * (double)goal->work_left / retreat;
        done = keep_going(goal->ctx) && work_on_top(&attempt);
    }
    while (attempt.top)
        give_up_top(&attempt);
    *bound = grid_round_up(goal->index->grid,
                           lesser(lesser(attempt.ceiling, goal->cost), attempt.open_bound));
    return done;
}
