#include "knapsack/exhaust.h"

#include "knapsack/costs.h"

#include <stdlib.h>

enum { MOST_FLOWS = 16 };

static const double CEILING_GROWTH = 1.3;

struct odometer {
    struct goal *goal;
    struct session_list sessions;
    double next_cost; /* the least cost of a J that the budget has excluded */
};

/* Steps to the next J within the budget; `more` turns false after the last. */
static bool advance(struct odometer *odometer, double budget, bool *more) {
    const struct search_index *index = odometer->goal->index;
    for (int i = 0; i < index->heavy_count; i++) {
        struct heavy_flow heavy = index->heavy[i];
        double cost = session_list_cost(index->network, &odometer->sessions) +
                      index->profiles[heavy.profile].cost;
        double count = session_list_count(&odometer->sessions, heavy.flow);
        bool allowed = count < heavy.limit;
        *more = allowed && cost <= budget;
        if (allowed && !*more)
            odometer->next_cost = fmin(odometer->next_cost, cost);
        double change = *more ? 1 : -count;
        if (!session_list_add(odometer->goal->ctx, &odometer->sessions, heavy.flow,
                              (int64_t)change))
            return false;
        if (*more)
            break;
    }
    return true;
}

static bool try_all_below(struct odometer *odometer, double ceiling) {
    struct goal *goal = odometer->goal;
    odometer->next_cost = INFINITY;
    for (bool more = true; goal->work_left > 0;) {
        double budget = grid_budget_below(goal->index->grid, fmin(ceiling, goal->cost)), input;
        if (!keep_going(goal->ctx) || !advance(odometer, budget, &more))
            return false;
        if (!more) {
            goal->lower = fmax(goal->lower, fmin(odometer->next_cost, goal->cost));
            break;
        }
        goal->work_left -= 10 * (int64_t)goal->index->heavy_count;
        if (!cheaper(session_list_cost(goal->index->network, &odometer->sessions), goal->lower) &&
            !goal_try(goal, &odometer->sessions, &input))
            return false;
    }
    return true;
}

bool search_exhaustively(struct goal *goal) {
    struct odometer odometer = {.goal = goal};
    bool done = true;
    while (done && goal->index->heavy_count <= MOST_FLOWS && goal->work_left > 0 &&
           !goal_settled(goal))
        done = try_all_below(
            &odometer, fmin(goal->cutoff, goal->lower * CEILING_GROWTH + goal->index->least_cost));
    free(odometer.sessions.items);
    return done;
}
