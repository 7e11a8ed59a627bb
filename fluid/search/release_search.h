/* Looks for a release that is cheaper than a queue's kappa. */
#ifndef FLUID_SEARCH_RELEASE_SEARCH_H
#define FLUID_SEARCH_RELEASE_SEARCH_H

#include "fluid/release.h"
#include "fluid/search/primers.h"

struct release_outcome {
    struct release release;
    /* No release is cheaper. The search proves this only if no feeder of the queue has feeders of
     * its own; otherwise it is 0. */
    double lower;
};

/* Finds only schedules cheaper than `below`, which may be INFINITY. The answer depends on the
 * arguments alone, not on earlier searches, and calls may run in parallel. */
bool find_release(buftail_context *ctx, const struct primers *primers, int queue, double below,
                  double effort, struct release_outcome *found);

#endif
