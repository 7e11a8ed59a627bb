#include "knapsack/goal.h"

#include "knapsack/costs.h"

bool session_list_add(buftail_context *ctx, struct session_list *list, int flow, int64_t count) {
    int place = 0;
    while (place < list->count && list->items[place].flow != flow)
        place++;
    if (place == list->count) {
        if (!RESERVE(ctx, list->items, list->room, list->count + 1))
            return false;
        list->items[list->count++] = (struct long_sessions){flow, 0};
    }
    list->items[place].count += count;
    if (list->items[place].count == 0)
        list->items[place] = list->items[--list->count];
    return true;
}

double session_list_count(const struct session_list *list, int flow) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i].flow == flow)
            return (double)list->items[i].count;
    return 0;
}

bool session_list_copy(buftail_context *ctx, struct session_list *list,
                       const struct session_list *from) {
    if (!RESERVE(ctx, list->items, list->room, from->count))
        return false;
    for (int i = 0; i < from->count; i++)
        list->items[i] = from->items[i];
    list->count = from->count;
    return true;
}

bool goal_try(struct goal *goal, const struct session_list *sessions, double *input) {
    const struct network *network = goal->index->network;
    int64_t work_before = fixed_point_work(goal->point);
    fixed_point_watch(goal->point, goal->queue);
    if (!fixed_point_solve(goal->ctx, goal->point, sessions->items, sessions->count))
        return false;
    *input = fixed_point_input(goal->point, goal->queue);
    goal->work_left -= fixed_point_work(goal->point) - work_before;
    double cost = sessions_cost(network, sessions->items, sessions->count);
    if (*input <= goal->target || !cheaper(cost, goal->cost))
        return true;
    goal->cost = cost;
    goal->input = *input;
    return session_list_copy(goal->ctx, &goal->best, sessions);
}

bool goal_settled(const struct goal *goal) {
    return !cheaper(goal->lower, fmin(goal->cost, goal->cutoff));
}
