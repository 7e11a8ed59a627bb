#include "knapsack/goal.h"

#include "knapsack/costs.h"

bool goal_try(struct goal *goal, const struct session_list *sessions, double *input) {
    const struct network *network = goal->index->network;
    int64_t work_before = fixed_point_work(goal->point);
    fixed_point_watch(goal->point, goal->queue);
    if (!fixed_point_solve(goal->ctx, goal->point, sessions->items, sessions->count))
        return false;
    *input = fixed_point_input(goal->point, goal->queue);
    goal->work_left -= fixed_point_work(goal->point) - work_before;
    double cost = session_list_cost(network, sessions);
    if (*input <= goal->target || !cheaper(cost, goal->cost))
        return true;
    goal->cost = cost;
    return session_list_copy(goal->ctx, &goal->best, sessions);
}

bool goal_settled(const struct goal *goal) {
    return !cheaper(goal->lower, fmin(goal->cost, goal->cutoff));
}
