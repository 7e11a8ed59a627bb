/* Leaky-bucket flows (Ying, Guillemin, Mazumdar and Rosenberg). Every class must be regulated and
 * vary, with the total load below the capacity and the total peak above it. */
#ifndef FORMULAS_REGULATED_REGULATED_H
#define FORMULAS_REGULATED_REGULATED_H

#include "formulas/measures.h"
#include "formulas/multiplexer.h"

static inline double source_mean(const struct traffic_class *traffic) {
    return traffic->load / (double)traffic->sources;
}

/* How long a source with a full bucket can send at its peak. */
static inline double peak_time(const struct traffic_class *traffic) {
    return traffic->burst / (traffic->rate - source_mean(traffic));
}

/* The most that all sources can send in a time t. */
double regulated_envelope(const struct multiplexer *mux, double t);
double total_bucket(const struct multiplexer *mux);

/* The largest possible backlog, and how long it takes to build up. */
double worst_case_time(const struct multiplexer *mux);
double worst_case_backlog(const struct multiplexer *mux);

/* These two need a buffer below the worst-case backlog. */

/* A bound on P(W > buffer) that takes all sources for one flow (Proposition 1). */
double single_source_bound(const struct multiplexer *mux, double buffer);

/* Sets the Chernoff and many-sources estimates, and their window. */
bool many_sources_measure(buftail_context *ctx, const struct multiplexer *mux, double buffer,
                          struct measures *found);

/* The M/G/1 queue in which whole buckets arrive as Poisson batches. Both are NAN on failure. */
double poisson_decay_rate(buftail_context *ctx, struct multiplexer mux);
double poisson_log_tail(buftail_context *ctx, const struct multiplexer *mux, double decay_rate,
                        double level);

#endif
