/* One queue's figures by the sampler of risk. See docs/single-queue.md, "The estimate". */
#ifndef STUDIES_MUX_ESTIMATE_H
#define STUDIES_MUX_ESTIMATE_H

#include "formulas/multiplexer.h"
#include "risk/figure.h"

struct queue_estimate {
    struct figure overflow, loss_rate;
    struct figure tail; /* P(backlog > buffer) in the unlimited queue */
};

/* The first class that cannot be sampled for want of a duration; or NULL. */
const struct traffic_class *class_without_duration(const struct multiplexer *mux);

/* The first sets the overflow and the loss rate, and the second the tail. */
bool sample_overflow(buftail_context *ctx, struct sampling_request sampling,
                     const struct multiplexer *mux, double buffer, struct queue_estimate *estimate);
bool sample_tail(buftail_context *ctx, struct sampling_request sampling,
                 const struct multiplexer *mux, double buffer, struct queue_estimate *estimate);

#endif
