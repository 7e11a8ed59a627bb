#include "knapsack/witness/shuffle.h"

#include "knapsack/costs.h"
#include "knapsack/tree/relaxation.h"
#include "knapsack/witness/moves.h"

#include <stdlib.h>

enum { ROUNDS = 60, STEPS_PER_ROUND = 40, ROUNDS_PER_START = 3 };

struct walk {
    struct goal *goal;
    struct sensitivity sensitivity;
    struct session_list here, next;
    struct session_move additions[MOVE_COUNT];
    double input, yield;
    unsigned short random[3];
};

static int pick(struct walk *walk, int count) { return (int)(nrand48(walk->random) % count); }

static bool add_some(struct walk *walk) {
    const struct network *network = walk->goal->index->network;
    int place = pick(walk, walk->next.count + MOVE_COUNT);
    int flow = place < MOVE_COUNT ? walk->additions[place].flow
                                  : walk->next.items[place - MOVE_COUNT].flow;
    if (flow == NONE)
        return true;
    double room = flow_session_limit(network, flow) - session_list_count(&walk->next, flow);
    double count = pick(walk, 4) == 3 ? 2 : 1;
    return session_list_add(walk->goal->ctx, &walk->next, flow, (int64_t)lesser(room, count));
}

static bool propose(struct walk *walk) {
    const struct network *network = walk->goal->index->network;
    if (!session_list_copy(walk->goal->ctx, &walk->next, &walk->here))
        return false;
    for (int additions = 1 + pick(walk, 2); additions > 0; additions--)
        if (!add_some(walk))
            return false;
    while (!cheaper(session_list_cost(network, &walk->next), walk->goal->cost) &&
           walk->next.count > 0)
        if (!session_list_add(walk->goal->ctx, &walk->next,
                              walk->next.items[pick(walk, walk->next.count)].flow, -1))
            return false;
    return true;
}

/* A step may lose a little, so that the walk does not stall. */
static bool step(struct walk *walk) {
    const struct network *network = walk->goal->index->network;
    double input;
    if (!propose(walk) || !goal_try(walk->goal, &walk->next, &input))
        return false;
    double dearer =
        session_list_cost(network, &walk->next) - session_list_cost(network, &walk->here);
    double allowed = walk->goal->index->least_cost / 2;
    if (input - walk->input < walk->yield * (dearer - allowed))
        return true;
    walk->input = input;
    return session_list_copy(walk->goal->ctx, &walk->here, &walk->next);
}

static bool restart(struct walk *walk, int round) {
    struct goal *goal = walk->goal;
    if (!keep_going(goal->ctx) ||
        (round % ROUNDS_PER_START == 0 &&
         !session_list_copy(goal->ctx, &walk->here, &goal->best)) ||
        !goal_try(goal, &walk->here, &walk->input) ||
        !sensitivity_update(&walk->sensitivity, &walk->here))
        return false;
    find_additions(&walk->sensitivity, &walk->here, goal->index->least_cost, walk->additions);
    walk->yield = walk->additions[0].yield;
    return true;
}

bool shuffle_sessions(struct goal *goal) {
    struct walk walk = {.goal = goal};
    bool done = sensitivity_init(&walk.sensitivity, goal);
    for (int round = 0; done && round < ROUNDS && goal->work_left > 0; round++) {
        done = restart(&walk, round);
        for (int i = 0; done && i < STEPS_PER_ROUND && goal->work_left > 0; i++)
            done = step(&walk);
    }
    sensitivity_free(&walk.sensitivity);
    free(walk.here.items);
    free(walk.next.items);
    return done;
}
