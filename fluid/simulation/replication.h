/* One independent run of the whole network. */
#ifndef FLUID_SIMULATION_REPLICATION_H
#define FLUID_SIMULATION_REPLICATION_H

#include "fluid/simulation/plan.h"
#include "fluid/simulation/tally.h"
#include "fluid/simulation/transfers.h"

struct replication {
    struct arena arena;
    struct tally *tallies; /* one for each queue; then, unless the plan is plain, for each port */
    struct transfer_totals *transfers; /* for each class; NULL if the plan is plain */
    struct fluid_balance fluid;
    int64_t draws;
};

/* Shared by the replications that run at once. */
struct progress {
    pthread_mutex_t lock;
    int64_t steps;
    size_t shown;
};

/* Fills a zeroed replication, whose arena the caller frees in any case. */
bool replicate(buftail_context *ctx, const struct plan *plan, int number, struct progress *progress,
               struct replication *replication);

#endif
