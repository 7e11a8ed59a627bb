/* Draws samples from a mixture of tilts, replays them, and adds up their weights. A sample's weight
 * is 1 over the mixture's density, in units of a reference probability so that squares cannot
 * underflow. */
#ifndef RISK_ESTIMATE_BATCHES_H
#define RISK_ESTIMATE_BATCHES_H

#include "risk/estimate/experiment.h"
#include "risk/paths/replay.h"

enum { BATCH_SIZE = 32 };

struct weight_sum {
    double sum, squares, largest;
};

/* What the sessions of one group have to do with the event. */
struct group_sums {
    double rate; /* theirs, times the weight */
    struct weight_sum loss;
};

struct sample_sums {
    int64_t samples, hits;
    struct weight_sum chance, loss; /* the loss is a share of the capacity */
    double undecided;               /* the weight of those whose outcome depends on the start */
    double work;
    struct group_sums *groups; /* for an overflow */
};

/* A sample that had the event: its values, and its density under each tilt over the mixture's. */
struct hit_list {
    double *rows; /* each has the chance, the loss, and then the densities */
    int count;
    size_t room;
};

struct batch_worker;

/* A zeroed one may be freed. */
struct sampling_run {
    struct arena arena;
    const struct experiment *experiment;
    uint64_t key;
    double log_unit;
    double *weights; /* of the tilts */
    int64_t batches; /* drawn so far, which numbers the next */
    struct sample_sums sums;
    struct hit_list hits;
    struct batch_worker *workers;
    int worker_count;
};

bool sampling_run_start(buftail_context *ctx, const struct experiment *experiment, uint64_t key,
                        double log_unit, int threads, struct sampling_run *run);
void sampling_run_free(struct sampling_run *run);

/* Forgets the sums, but not the hits. */
void sampling_run_restart(struct sampling_run *run);

/* Adds this many batches to the sums, and with `keep_hits` to the hits, which takes one thread. */
bool add_batches(buftail_context *ctx, struct sampling_run *run, int64_t batches, int threads,
                 bool keep_hits);

#endif
