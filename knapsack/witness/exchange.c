#include "knapsack/witness/exchange.h"

#include "knapsack/tree/relaxation.h"
#include "knapsack/witness/moves.h"

#include <stdlib.h>

enum { MOST_CLIMBS = 150, MOST_DROPS = 24 };

static const double CLIMB_GROWTH = 1.25;
static const double LEAST_MARGIN_SHARE = 0.2;
/* Relative gains that justify a move, and another pass through all step sizes. */
static const double MOVE_GAIN = 1e-6;
static const double PASS_GAIN = 1e-3;

/* A J with its outcome. The merit is its cost, less what its excess input is thought to be worth.
 */
struct position {
    struct session_list sessions;
    double input, merit;
};

struct exchange {
    struct goal *goal;
    struct sensitivity sensitivity;
    struct position current, trial;
};

static double position_cost(const struct exchange *exchange, const struct position *position) {
    return session_list_cost(exchange->goal->index->network, &position->sessions);
}

static bool evaluate(struct exchange *exchange, struct position *position) {
    return goal_try(exchange->goal, &position->sessions, &position->input) &&
           sensitivity_update(&exchange->sensitivity, &position->sessions);
}

static bool apply(struct exchange *exchange, struct position *position, int flow, double count) {
    return session_list_add(exchange->goal->ctx, &position->sessions, flow, (int64_t)count);
}

/* Adds ever larger lots of the most promising sessions until the target is passed. */
static bool climb(struct exchange *exchange, struct position *position) {
    const struct goal *goal = exchange->goal;
    double step = 0;
    for (int i = 0; i < MOST_CLIMBS && position->input <= goal->target && goal->work_left > 0;
         i++) {
        struct session_move moves[MOVE_COUNT];
        step = greater(CLIMB_GROWTH * step,
                       greater(goal->index->least_cost, position_cost(exchange, position) / 16));
        find_additions(&exchange->sensitivity, &position->sessions, step, moves);
        struct session_move best =
            moves[moves[0].yield >= moves[MOVES_OF_A_KIND].yield ? 0 : MOVES_OF_A_KIND];
        if (best.flow != NONE &&
            !(apply(exchange, position, best.flow, best.count) && evaluate(exchange, position)))
            return false;
    }
    return true;
}

/* Drops the least useful sessions, other than those of one flow, while the target stays passed. */
static bool trim(struct exchange *exchange, struct position *position, int kept_flow, double step) {
    struct goal *goal = exchange->goal;
    double margin_share = 1, yield = INFINITY;
    for (int i = 0; i < MOST_DROPS && margin_share > LEAST_MARGIN_SHARE; i++) {
        double margin = position->input - goal->target, input;
        struct session_move drop = find_removal(&exchange->sensitivity, &position->sessions,
                                                kept_flow, step, margin * margin_share);
        yield = drop.yield;
        if (drop.count < 1)
            break;
        if (!apply(exchange, position, drop.flow, -drop.count) ||
            !goal_try(goal, &position->sessions, &input))
            return false;
        bool spared = input > goal->target;
        position->input = spared ? input : position->input;
        margin_share = spared ? margin_share : margin_share / 2;
        if (!(spared ? sensitivity_update(&exchange->sensitivity, &position->sessions)
                     : apply(exchange, position, drop.flow, drop.count)))
            return false;
    }
    position->merit = position_cost(exchange, position);
    if (yield > 0)
        position->merit -= lesser((position->input - goal->target) / yield, step);
    return true;
}

static bool try_additions(struct exchange *exchange, double step, bool *improved) {
    struct position *current = &exchange->current, *trial = &exchange->trial;
    struct session_move moves[MOVE_COUNT];
    if (!evaluate(exchange, current))
        return false;
    find_additions(&exchange->sensitivity, &current->sessions, step, moves);
    *improved = false;
    for (int i = 0; i < MOVE_COUNT && !*improved; i++) {
        if (moves[i].flow == NONE)
            continue;
        if (!session_list_copy(exchange->goal->ctx, &trial->sessions, &current->sessions) ||
            !apply(exchange, trial, moves[i].flow, moves[i].count) || !evaluate(exchange, trial))
            return false;
        if (trial->input <= exchange->goal->target)
            continue;
        if (!trim(exchange, trial, moves[i].flow, step))
            return false;
        *improved = trial->merit < current->merit * (1 - MOVE_GAIN);
    }
    if (*improved) {
        struct position old = *current;
        *current = *trial;
        *trial = old;
    }
    return true;
}

/* Large steps come first, since an outsider does nothing until it fills some queue. */
static bool descend(struct exchange *exchange) {
    struct position *current = &exchange->current;
    const struct goal *goal = exchange->goal;
    if (!trim(exchange, current, NONE, position_cost(exchange, current) / 8))
        return false;
    for (double before = INFINITY; current->merit < before * (1 - PASS_GAIN);) {
        before = current->merit;
        for (double step = before / 3; step > goal->index->least_cost / 2 && goal->work_left > 0;) {
            bool improved;
            if (!keep_going(goal->ctx) || !try_additions(exchange, step, &improved))
                return false;
            step = improved ? step : step / 2;
        }
    }
    return true;
}

bool exchange_sessions(struct goal *goal, const struct session_list *start) {
    struct exchange exchange = {.goal = goal};
    struct position *current = &exchange.current;
    bool done = sensitivity_init(&exchange.sensitivity, goal) &&
                session_list_copy(goal->ctx, &current->sessions, start) &&
                evaluate(&exchange, current) && climb(&exchange, current) &&
                (current->input <= goal->target || descend(&exchange));
    sensitivity_free(&exchange.sensitivity);
    free(exchange.current.sessions.items);
    free(exchange.trial.sessions.items);
    return done;
}
