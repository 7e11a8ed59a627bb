/* A queue whose input is light-tailed: exponential On periods, sessions and bursts. */
#ifndef FORMULAS_LIGHT_LIGHT_QUEUE_H
#define FORMULAS_LIGHT_LIGHT_QUEUE_H

#include "formulas/light/spectrum.h"

struct light_queue {
    double capacity;
    double decay_rate;   /* theta > 0 with sum Lambda(theta) = capacity x theta */
    double twisted_rate; /* sum Lambda'(theta): the input on the way to an overflow */
    bool exact;          /* otherwise the spectrum is one mode that bounds the tail from above */
    struct spectrum spectrum;
};

/* The load must be below the capacity, and the peak above it. Free the spectrum's modes. */
bool light_queue_solve(buftail_context *ctx, const struct multiplexer *mux,
                       struct light_queue *solved);

/* log P(W > level) */
double light_log_tail(const struct light_queue *solved, double level);

/* How long the input takes to build up this backlog, given that it does. */
static inline double light_filling_time(const struct light_queue *solved, double level) {
    return level / (solved->twisted_rate - solved->capacity);
}

#endif
