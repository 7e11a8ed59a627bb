/* Puts a proposed schedule to the replay. Nothing else makes a release. */
#ifndef FLUID_SEARCH_TRIAL_H
#define FLUID_SEARCH_TRIAL_H

#include "fixedpoint/feeders.h"
#include "fluid/release.h"
#include "fluid/replay.h"

/* The timing of sessions that are added once the priming is over. */
#define DURING_DRAIN ((struct timed_sessions){.start = PRIMING_END, .end = INFINITY})

struct schedule_trial {
    const struct network *network;
    struct feeder_cache *feeders; /* this thread's; borrowed */
    int queue;
    double effort;
    struct schedule schedule; /* the next proposal; sessions may stay on for ever */
    bool passed;              /* the outcome of the last one */
    double *peak_inputs;      /* for each queue, in its replay; owned */
    struct release best;      /* the last that passed */
};

/* A schedule that passes is given an end, and moves to `best`. */
bool trial_run(buftail_context *ctx, struct schedule_trial *trial, int via);

/* The release keeps to the On-Off sources, costs what it says, and overloads the queue in a fresh
 * replay. */
bool check_release(buftail_context *ctx, const struct schedule_trial *trial);

/* Tries a schedule with any timing, whose replay showed a release. Its time is first rescaled, so
 * that the last start or end before the overload is at PRIMING_END. */
bool trial_run_rescaled(buftail_context *ctx, struct schedule_trial *trial,
                        const struct schedule *schedule, const struct replay *replay);

#endif
