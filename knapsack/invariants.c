#include "knapsack/invariants.h"

#include "knapsack/costs.h"

#include <stdlib.h>

/* The solver's residual, with room for the rounding in these sums. */
static const double RESIDUAL = 1e-11;

static bool check_counts(const struct goal *goal) {
    const struct network *network = goal->index->network;
    for (int i = 0; i < goal->best.count; i++) {
        struct long_sessions sessions = goal->best.items[i];
        if (!INVARIANT(goal->ctx, sessions.count > 0 && flow_is_heavy(network, sessions.flow)) ||
            !INVARIANT(goal->ctx,
                       (double)sessions.count <= flow_session_limit(network, sessions.flow)))
            return false;
    }
    double cost = session_list_cost(network, &goal->best);
    return INVARIANT(goal->ctx, !cheaper(cost, goal->cost) && !cheaper(goal->cost, cost));
}

static bool check_equations(const struct goal *goal, const struct fixed_point *point,
                            double *inputs) {
    const struct network *network = goal->index->network;
    const struct stage *stages = network->stages;
    for (int s = 0; s < network->stage_count; s++)
        inputs[stages[s].queue] += stages[s].load * fixed_point_entry_scale(point, s);
    for (int i = 0; i < goal->best.count; i++)
        for (int s = network->flows[goal->best.items[i].flow].last_stage; s != NONE;
             s = stages[s].parent)
            inputs[stages[s].queue] +=
                sessions_rate(network, goal->best.items[i]) * fixed_point_entry_scale(point, s);
    for (int q = 0; q < network->queue_count; q++) {
        double scale = lesser(1, network->queues[q].capacity / inputs[q]);
        if (!INVARIANT(goal->ctx, fabs(fixed_point_scale(point, q) / scale - 1) <= RESIDUAL))
            return false;
    }
    return INVARIANT(goal->ctx, inputs[goal->queue] > goal->target * (1 - RESIDUAL));
}

bool check_goal(const struct goal *goal) {
    const struct network *network = goal->index->network;
    if (!INVARIANT(goal->ctx,
                   goal->lower >= 0 && !cheaper(goal->cost, goal->lower * (1 - COST_TOLERANCE))))
        return false;
    if (isinf(goal->cost))
        return true;
    struct fixed_point *point = fixed_point_new(goal->ctx, network);
    double *inputs = allocate(goal->ctx, (size_t)network->queue_count, sizeof *inputs);
    bool holds = point && inputs && check_counts(goal) &&
                 fixed_point_solve(goal->ctx, point, goal->best.items, goal->best.count) &&
                 check_equations(goal, point, inputs);
    free(inputs);
    fixed_point_free(point);
    return holds;
}
