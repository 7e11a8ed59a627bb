#include "fluid/search/trial.h"

#include "fluid/replay.h"
#include "knapsack/costs.h"

#include <stdlib.h>

/* A release shows within the first events, if at all. */
static const double REPLAY_EFFORT = 0.05;
static const double TIME_STEPS_PER_UNIT = 1000;

static int earliest_first(const void *left, const void *right) {
    const struct timed_sessions *a = left, *b = right;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return a->flow - b->flow;
}

/* Sessions left on in the replay can end with the overload: nothing before that changes. */
static void close_schedule(struct schedule *schedule, const struct replay *replay) {
    double end = isfinite(replay->overload_end) ? replay->overload_end : replay->overload_start + 1;
    double steps = ceil(end * TIME_STEPS_PER_UNIT * (1 - TIE_TOLERANCE / 2));
    end = fmax(steps, PRIMING_END * TIME_STEPS_PER_UNIT + 1) / TIME_STEPS_PER_UNIT;
    for (int i = 0; i < schedule->count; i++)
        if (isinf(schedule->items[i].end))
            schedule->items[i].end = end;
    qsort(schedule->items, (size_t)schedule->count, sizeof *schedule->items, earliest_first);
}

/* An overload during the priming would be a plain J, and no release. */
static bool shows_release(const struct replay *replay, double via_capacity) {
    bool primed = false;
    for (int i = 0; i < replay->moment_count; i++)
        primed |= overloads(replay->moments[i].via.input, via_capacity);
    return primed && replay->overloaded && replay->overload_start >= PRIMING_END;
}

bool trial_run(buftail_context *ctx, struct schedule_trial *trial, int via) {
    const struct network *network = trial->network;
    struct replay_request request = {.schedule = &trial->schedule,
                                     .queue = trial->queue,
                                     .via = via,
                                     .until_overload = true,
                                     .effort = REPLAY_EFFORT * trial->effort,
                                     .peak_inputs = trial->peak_inputs};
    struct replay replay;
    bool replayed = replay_run(ctx, network, request, &replay);
    trial->passed = replayed && shows_release(&replay, network->queues[via].capacity);
    if (trial->passed) {
        close_schedule(&trial->schedule, &replay);
        free(trial->best.schedule.items);
        trial->best = (struct release){tidy_cost(schedule_cost(network, &trial->schedule)), via,
                                       trial->schedule, replay.peak_input};
        trial->schedule = (struct schedule){0};
    }
    replay_free(&replay);
    return replayed;
}
