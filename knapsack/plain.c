#include "knapsack/plain.h"

#include <stdlib.h>

struct placement {
    struct goal *goal;
    struct session_list sessions;
    double *added; /* for each queue, the rate placed through it so far */
};

/* The rate that can still enter before a stage without being throttled on the way to it. */
static double room_before(const struct placement *placement, int stage, double least) {
    const struct network *network = placement->goal->index->network;
    double room = INFINITY;
    for (int s = network->stages[stage].parent; s != NONE && room >= least;
         s = network->stages[s].parent) {
        int q = network->stages[s].queue;
        room =
            fmin(room, network->queues[q].capacity - network->queues[q].load - placement->added[q]);
    }
    return room;
}

/* Places up to `*wanted` sessions of a profile on the flows through one stage. A flow that ends
 * there comes last in the range, and is tried first because it disturbs nothing further on. */
static bool place_at_stage(struct placement *placement, int stage, int profile, double *wanted) {
    const struct search_index *index = placement->goal->index;
    const struct stage *stages = index->network->stages;
    double rate = index->profiles[profile].rate;
    double fitting = floor(room_before(placement, stage, rate) / rate);
    struct range flows = index->stage_flows[stage];
    for (int i = flows.end - 1; i >= flows.first && fitting >= 1 && *wanted >= 1; i--) {
        if (index->heavy[i].profile != profile)
            continue;
        double count = fmin(fmin(*wanted, fitting), index->heavy[i].limit);
        if (!session_list_add(placement->goal->ctx, &placement->sessions, index->heavy[i].flow,
                              (int64_t)count))
            return false;
        for (int s = stage; s != NONE; s = stages[s].parent)
            placement->added[stages[s].queue] += count * rate;
        *wanted -= count;
        fitting -= count;
    }
    return true;
}

/* Traffic that enters at the queue itself goes first: nothing can throttle it. */
static bool place_profile(struct placement *placement, int profile, double *wanted) {
    const struct network *network = placement->goal->index->network;
    int queue = placement->goal->queue;
    for (int pass = 0; pass < 2; pass++)
        for (int k = network->queue_first[queue];
             *wanted >= 1 && k < network->queue_first[queue + 1]; k++) {
            int stage = network->queue_stages[k];
            bool enters_here = network->stages[stage].parent == NONE;
            if (enters_here == (pass == 0) && !place_at_stage(placement, stage, profile, wanted))
                return false;
        }
    return true;
}

static bool place_and_try(struct placement *placement, double *counts) {
    const struct search_index *index = placement->goal->index;
    struct range items = index->queue_items[placement->goal->queue];
    for (int i = items.first; i < items.end; i++) {
        double *wanted = &counts[i - items.first];
        if (*wanted > MOST_SESSIONS)
            return true;
        if (*wanted >= 1 && !place_profile(placement, index->item_profiles[i], wanted))
            return false;
        if (*wanted >= 1)
            return true;
    }
    double input;
    return goal_try(placement->goal, &placement->sessions, &input);
}

bool search_plain(struct goal *goal) {
    const struct search_index *index = goal->index;
    struct range items = index->queue_items[goal->queue];
    struct placement placement = {.goal = goal};
    struct arena arena = {0};
    struct cover cover;
    double *counts;
    bool done = ARENA_ARRAY(goal->ctx, &arena, counts, items.end - items.first) &&
                ARENA_ARRAY(goal->ctx, &arena, placement.added, index->network->queue_count) &&
                plain_cover(goal->ctx, index, goal->queue, goal->target, counts, &cover);
    if (done)
        goal->lower = fmax(goal->lower, cover.lower);
    done = done && (goal_settled(goal) || place_and_try(&placement, counts));
    free(placement.sessions.items);
    arena_free(&arena);
    return done;
}
