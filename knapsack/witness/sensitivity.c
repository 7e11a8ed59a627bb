/* The response to S_q is the sum, over queues k, of k's weight times the rate that comes to k
 * through q. The goal's queue has weight 1, and one that throttles has -response_k / A_k. */
#include "knapsack/witness/sensitivity.h"

#include "knapsack/tree/relaxation.h"

#include <stdlib.h>

enum { SWEEPS = 4 };

static const double WEIGHT_TOLERANCE = 1e-3;

bool sensitivity_init(struct sensitivity *sensitivity, struct goal *goal) {
    *sensitivity = (struct sensitivity){.goal = goal};
    struct arena *arena = &sensitivity->arena;
    int count = goal->index->network->queue_count;
    return ARENA_ARRAY(goal->ctx, arena, sensitivity->scales, count) &&
           ARENA_ARRAY(goal->ctx, arena, sensitivity->inputs, count) &&
           ARENA_ARRAY(goal->ctx, arena, sensitivity->responses, count) &&
           ARENA_ARRAY(goal->ctx, arena, sensitivity->weights, count) &&
           ARENA_ARRAY(goal->ctx, arena, sensitivity->route, count);
}

void sensitivity_free(struct sensitivity *sensitivity) {
    free(sensitivity->rates);
    free(sensitivity->values);
    arena_free(&sensitivity->arena);
}

static void weigh_mean_traffic(struct sensitivity *sensitivity, const struct feeder_tree *tree,
                               double weight) {
    double *rates = sensitivity->rates, *values = sensitivity->values;
    values[0] = weight;
    for (int v = 0; v < tree->count; v++) {
        const struct feeder *feeder = &tree->feeders[v];
        rates[v] = feeder->load;
        if (v > 0)
            values[v] = values[feeder->parent] * sensitivity->scales[feeder->queue];
    }
    for (int v = tree->count - 1; v > 0; v--) {
        const struct feeder *feeder = &tree->feeders[v];
        sensitivity->responses[feeder->queue] += rates[v] * values[v];
        rates[feeder->parent] += rates[v] * sensitivity->scales[feeder->queue];
    }
    sensitivity->goal->work_left -= 6 * (int64_t)tree->count;
}

static void weigh_sessions(struct sensitivity *sensitivity, struct long_sessions sessions,
                           int queue, double weight) {
    const struct network *network = sensitivity->goal->index->network;
    const struct stage *stages = network->stages;
    int stage = flow_stage_at(network, sessions.flow, queue);
    sensitivity->goal->work_left -= 10;
    if (stage == NONE)
        return;
    double value = weight * sessions_rate(network, sessions) *
                   fixed_point_entry_scale(sensitivity->goal->point, stage);
    for (int s = stages[stage].parent; s != NONE; s = stages[s].parent)
        sensitivity->responses[stages[s].queue] += value;
}

static bool add_weight(struct sensitivity *sensitivity, const struct session_list *sessions,
                       int queue, double weight) {
    buftail_context *ctx = sensitivity->goal->ctx;
    const struct feeder_tree *tree =
        feeders_of(ctx, fixed_point_feeders(sensitivity->goal->point), queue);
    if (!tree || !RESERVE(ctx, sensitivity->rates, sensitivity->rate_room, tree->count) ||
        !RESERVE(ctx, sensitivity->values, sensitivity->value_room, tree->count))
        return false;
    sensitivity->weights[queue] += weight;
    weigh_mean_traffic(sensitivity, tree, weight);
    for (int i = 0; i < sessions->count; i++)
        weigh_sessions(sensitivity, sessions->items[i], queue, weight);
    return true;
}

/* Exact where a queue throttles; elsewhere the mean load is taken unscaled. */
static void estimate_inputs(struct sensitivity *sensitivity, const struct session_list *sessions) {
    const struct network *network = sensitivity->goal->index->network;
    for (int q = 0; q < network->queue_count; q++) {
        sensitivity->scales[q] = fixed_point_scale(sensitivity->goal->point, q);
        sensitivity->inputs[q] = network->queues[q].load;
        sensitivity->responses[q] = sensitivity->weights[q] = 0;
    }
    for (int i = 0; i < sessions->count; i++) {
        double rate = sessions_rate(network, sessions->items[i]);
        int length = flow_queues(network, sessions->items[i].flow, sensitivity->route);
        for (int k = 0; k < length; k++) {
            sensitivity->inputs[sensitivity->route[k]] += rate;
            rate *= sensitivity->scales[sensitivity->route[k]];
        }
    }
    for (int q = 0; q < network->queue_count; q++) {
        double capacity = network->queues[q].capacity, scale = sensitivity->scales[q];
        sensitivity->inputs[q] =
            scale < 1 ? capacity / scale : lesser(sensitivity->inputs[q], capacity);
    }
    sensitivity->goal->work_left -= 10 * (int64_t)network->queue_count;
}

bool sensitivity_update(struct sensitivity *sensitivity, const struct session_list *sessions) {
    const struct goal *goal = sensitivity->goal;
    estimate_inputs(sensitivity, sessions);
    if (!add_weight(sensitivity, sessions, goal->queue, 1))
        return false;
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int q = 0; q < goal->index->network->queue_count; q++) {
            if (sensitivity->scales[q] >= 1)
                continue;
            double change = (q == goal->queue) -
                            sensitivity->responses[q] / sensitivity->inputs[q] -
                            sensitivity->weights[q];
            if (fabs(change) > WEIGHT_TOLERANCE * fabs(sensitivity->weights[q]) &&
                !add_weight(sensitivity, sessions, q, change))
                return false;
        }
    return true;
}

double estimated_gain(struct sensitivity *sensitivity, int flow, double rate) {
    const struct network *network = sensitivity->goal->index->network;
    int length = flow_queues(network, flow, sensitivity->route);
    double gain = 0;
    for (int k = 0; k < length; k++) {
        int q = sensitivity->route[k];
        double capacity = network->queues[q].capacity, input = sensitivity->inputs[q];
        if (q == sensitivity->goal->queue)
            gain += rate;
        if (input + greater(rate, 0) <= capacity)
            continue;
        double after = greater(capacity, input + rate);
        gain -= sensitivity->responses[q] * (1 - greater(capacity, input) / after);
        rate *= capacity / after;
    }
    sensitivity->goal->work_left -= 12 * (int64_t)length;
    return gain;
}
