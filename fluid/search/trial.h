/* Puts a proposed schedule to the replay. Nothing else makes a release. */
#ifndef FLUID_SEARCH_TRIAL_H
#define FLUID_SEARCH_TRIAL_H

#include "fixedpoint/feeders.h"
#include "fluid/release.h"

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

#endif
