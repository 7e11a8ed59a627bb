#include "fluid/search/trial.h"

#include "knapsack/costs.h"
#include "knapsack/invariants.h"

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
    return primed && replay->overloaded && replay->overload_start >= tie_threshold(PRIMING_END);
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

/* The time of the last start or end up to the overload; that of the overload if all came at once.
 */
static double last_switch(const struct schedule *schedule, double origin, double overload_start) {
    double last = origin;
    for (int i = 0; i < schedule->count; i++) {
        struct timed_sessions timed = schedule->items[i];
        double time = timed.end <= overload_start ? timed.end : timed.start;
        last = time <= overload_start ? fmax(last, time) : last;
    }
    return last > origin ? last : overload_start;
}

/* Sessions of one flow with the same timing become one item. */
static bool add_merged(buftail_context *ctx, struct schedule *schedule,
                       struct timed_sessions timed) {
    for (int i = 0; i < schedule->count; i++) {
        struct timed_sessions *known = &schedule->items[i];
        if (known->flow == timed.flow && known->start == timed.start && known->end == timed.end) {
            known->count += timed.count;
            return true;
        }
    }
    return schedule_append(ctx, schedule, &timed, 1);
}

bool trial_run_rescaled(buftail_context *ctx, struct schedule_trial *trial,
                        const struct schedule *schedule, const struct replay *replay) {
    static const double PRECISIONS[] = {1e2, 1e4, 1e12}; /* round times read best */
    double origin = INFINITY;
    for (int i = 0; i < schedule->count; i++)
        origin = fmin(origin, schedule->items[i].start);
    double unit = (last_switch(schedule, origin, replay->overload_start) - origin) / PRIMING_END;
    trial->passed = false;
    for (size_t p = 0; unit > 0 && !trial->passed && p < COUNT_OF(PRECISIONS); p++) {
        double steps = PRECISIONS[p];
        trial->schedule.count = 0;
        for (int i = 0; i < schedule->count; i++) {
            struct timed_sessions timed = schedule->items[i];
            bool used = timed.start <= replay->overload_start;
            timed.start = round((timed.start - origin) / unit * steps) / steps;
            timed.end = timed.end > replay->overload_start
                            ? INFINITY
                            : round((timed.end - origin) / unit * steps) / steps;
            if (used && timed.start < timed.end && !add_merged(ctx, &trial->schedule, timed))
                return false;
        }
        if (!trial_run(ctx, trial, replay->peak_via))
            return false;
    }
    return true;
}

bool check_release(buftail_context *ctx, const struct schedule_trial *trial) {
    const struct release *release = &trial->best;
    struct replay_request request = {.schedule = &release->schedule,
                                     .queue = trial->queue,
                                     .via = release->via,
                                     .until_overload = true,
                                     .effort = fmax(1, trial->effort)};
    struct replay replay;
    bool holds = replay_run(ctx, trial->network, request, &replay) &&
                 INVARIANT(ctx, replay.overloaded && release->via != trial->queue) &&
                 INVARIANT(ctx, schedule_within_limits(trial->network, &release->schedule)) &&
                 INVARIANT(ctx, release->kappa ==
                                    tidy_cost(schedule_cost(trial->network, &release->schedule)));
    replay_free(&replay);
    return holds;
}
