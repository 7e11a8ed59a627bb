/* From the replications' totals to a queue's estimates and intervals. */
#ifndef FLUID_SIMULATION_ESTIMATE_H
#define FLUID_SIMULATION_ESTIMATE_H

#include "fluid/simulation/replication.h"

/* One queue, as all replications saw it. */
struct sample {
    const struct plan *plan;
    const struct replication *replications;
    int queue;
    double student;   /* the 97.5 % point of Student's t for that many replications */
    int first_tally;  /* 0 for the whole queue, or that of a level's first port */
    bool has_elastic; /* among that traffic */
};

static inline const struct total *sample_total(const struct sample *sample, int replication,
                                               int index) {
    return &sample->replications[replication]
                .tallies[sample->first_tally + sample->queue]
                .totals[index];
}

/* P(backlog > z) at the queue's level of this index. */
struct estimate estimate_tail(const struct sample *sample, int level);

struct estimate estimate_overflow(const struct sample *sample);
struct estimate estimate_loss_rate(const struct sample *sample);
struct tail_slope estimate_slope(const struct sample *sample);

/* The sample's queue does not matter to this. */
struct throughput estimate_throughput(const struct sample *sample, int traffic);

#endif
