#include "knapsack/witness/moves.h"

#include "knapsack/tree/relaxation.h"

/* A busy queue has its flows sampled, evenly over its stages. */
enum { OWN_SAMPLE = 1000, OUTSIDER_SAMPLE = 200 };

/* Keeps the list in falling order. Moves of equal yield are twins, and one of them will do. */
static void consider(struct session_move best[MOVES_OF_A_KIND], struct session_move move) {
    for (int i = 0; i < MOVES_OF_A_KIND; i++) {
        if (fabs(move.yield - best[i].yield) <= 1e-9 * move.yield)
            return;
        if (move.yield > best[i].yield) {
            struct session_move displaced = best[i];
            best[i] = move;
            move = displaced;
        }
    }
}

static void consider_flow(struct sensitivity *sensitivity, const struct session_list *sessions,
                          struct heavy_flow heavy, double step,
                          struct session_move moves[MOVE_COUNT]) {
    const struct goal *goal = sensitivity->goal;
    struct session_profile profile = goal->index->profiles[heavy.profile];
    struct session_move move = {heavy.flow, greater(1, round(step / profile.cost)), 0};
    if (isfinite(heavy.limit) || move.count > MOST_SESSIONS / 1e3)
        move.count = lesser(move.count, lesser(heavy.limit, MOST_SESSIONS) -
                                            session_list_count(sessions, heavy.flow));
    if (move.count < 1)
        return;
    move.yield = estimated_gain(sensitivity, heavy.flow, move.count * profile.rate) /
                 (move.count * profile.cost);
    if (move.yield <= lesser(moves[MOVES_OF_A_KIND - 1].yield, moves[MOVE_COUNT - 1].yield))
        return;
    bool own = flow_stage_at(goal->index->network, heavy.flow, goal->queue) != NONE;
    consider(own ? moves : moves + MOVES_OF_A_KIND, move);
}

static void consider_queue(struct sensitivity *sensitivity, const struct session_list *sessions,
                           int queue, double step, struct session_move moves[MOVE_COUNT]) {
    const struct search_index *index = sensitivity->goal->index;
    const struct network *network = index->network;
    int left = queue == sensitivity->goal->queue ? OWN_SAMPLE : OUTSIDER_SAMPLE;
    int stride = 1 + (network->queue_first[queue + 1] - network->queue_first[queue]) / left;
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k += stride) {
        struct range flows = index->stage_flows[network->queue_stages[k]];
        int stages_left = network->queue_first[queue + 1] - k;
        int share = left * stride / stages_left + 1;
        for (int i = flows.end - 1; i >= flows.first && share > 0; i--, share--, left--)
            consider_flow(sensitivity, sessions, index->heavy[i], step, moves);
    }
}

/* The gain, were the step spent on the best sessions that cross a queue and only it throttled. */
static double throttling_promise(const struct sensitivity *sensitivity, int queue, double step) {
    const struct cover_item *items;
    int count = queue_cover_items(sensitivity->goal->index, queue, &items);
    double capacity = sensitivity->goal->index->network->queues[queue].capacity;
    double input = sensitivity->inputs[queue], rate = 0;
    for (int i = 0; i < count; i++)
        rate = greater(rate, items[i].rate * greater(1, round(step / items[i].cost)));
    sensitivity->goal->work_left -= 4 * (int64_t)count;
    return -sensitivity->responses[queue] *
           (1 - greater(capacity, input) / greater(capacity, input + rate));
}

void find_additions(struct sensitivity *sensitivity, const struct session_list *sessions,
                    double step, struct session_move moves[MOVE_COUNT]) {
    const struct goal *goal = sensitivity->goal;
    struct session_move queues[MOVES_OF_A_KIND];
    for (int i = 0; i < MOVE_COUNT; i++)
        moves[i] = queues[i % MOVES_OF_A_KIND] = (struct session_move){NONE, 0, 0};
    consider_queue(sensitivity, sessions, goal->queue, step, moves);
    for (int q = 0; q < goal->index->network->queue_count; q++)
        if (sensitivity->responses[q] < 0 && q != goal->queue)
            consider(queues, (struct session_move){q, 0, throttling_promise(sensitivity, q, step)});
    for (int i = 0; i < MOVES_OF_A_KIND && queues[i].flow != NONE; i++)
        consider_queue(sensitivity, sessions, queues[i].flow, step, moves);
}

struct session_move find_removal(struct sensitivity *sensitivity,
                                 const struct session_list *sessions, int kept_flow, double step,
                                 double margin) {
    const struct network *network = sensitivity->goal->index->network;
    struct session_move best = {NONE, 0, INFINITY};
    double least_yield = INFINITY;
    for (int i = 0; i < sessions->count; i++) {
        struct long_sessions held = sessions->items[i];
        const struct traffic_class *traffic = flow_class(network, held.flow);
        double count = lesser((double)held.count, ceil(step / 2 / traffic->beta));
        double loss =
            -estimated_gain(sensitivity, held.flow, -count * class_excess_rate(traffic)) / count;
        struct session_move move = {held.flow,
                                    loss > 0 ? lesser(count, floor(margin / loss)) : count,
                                    loss / traffic->beta};
        least_yield = lesser(least_yield, move.yield);
        if (held.flow != kept_flow && move.count >= 1 && move.yield < best.yield)
            best = move;
    }
    return best.flow == NONE ? (struct session_move){NONE, 0, least_yield} : best;
}
