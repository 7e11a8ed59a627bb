/* A target for overflow, for loss or for both, and figures in units of it: up to 1 meets it. */
#ifndef STUDIES_SIZE_OVERFLOW_TARGET_H
#define STUDIES_SIZE_OVERFLOW_TARGET_H

#include "evaluate/overflow/network_risk.h"
#include "risk/quick/quick.h"

struct overflow_target {
    double max_overflow, max_loss; /* one may be NAN */
    struct sampling_request sampling;
};

struct sampled_queue {
    struct figure overflow, loss_rate;
    double load;
};

double quick_over_target(const struct overflow_target *target, const struct quick_estimate *quick);

/* By the upper ends of the intervals, which decide; and by the estimates. */
double upper_over_target(const struct overflow_target *target, const struct sampled_queue *sampled);
double value_over_target(const struct overflow_target *target, const struct sampled_queue *sampled);

/* False if a class sends heavy-tailed bursts, which only sampling covers. */
bool has_exponents(const buftail_model *model);

enum sampling_flags {
    SETTLE = 1,       /* sample on while the overflow's interval holds the target, as a gate does */
    FIND_RELEASES = 2 /* search for exponents first, which guides the sampling of deep buffers */
};

/* Fills `sampled` at the wanted queues. */
bool sample_queues(buftail_context *ctx, const struct overflow_target *target,
                   const struct network *network, const bool *wanted, int threads, unsigned flags,
                   struct sampled_queue *sampled);

#endif
