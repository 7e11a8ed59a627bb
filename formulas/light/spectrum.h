/* The tail of a queue with reversible Markov input is a mixture of exponentials:
 * P(W > B) = sum_k weight_k exp(-rate_k B), with positive weights. */
#ifndef FORMULAS_LIGHT_SPECTRUM_H
#define FORMULAS_LIGHT_SPECTRUM_H

#include "formulas/multiplexer.h"

enum {
    MOST_LIGHT_STATES = 1100,   /* of a mix of classes */
    MOST_LIGHT_SOURCES = 100000 /* that fit in the capacity, for one class */
};

struct mode {
    double rate, log_weight;
};

/* A zeroed spectrum is empty; free the modes. */
struct spectrum {
    struct mode *modes;
    size_t count, room;
};

static inline bool spectrum_add(buftail_context *ctx, struct spectrum *spectrum, struct mode mode) {
    if (!RESERVE(ctx, spectrum->modes, spectrum->room, spectrum->count + 1))
        return false;
    spectrum->modes[spectrum->count++] = mode;
    return true;
}

/* Both leave the spectrum empty where the queue is beyond their limits. */

/* In closed form, for one class of On-Off sources or sessions. */
bool spectrum_of_class(buftail_context *ctx, const struct traffic_class *traffic, double capacity,
                       struct spectrum *spectrum);

/* From the eigenvectors of the whole chain, for any classes. It needs the least rate. */
bool spectrum_of_mix(buftail_context *ctx, const struct multiplexer *mux, double decay_rate,
                     struct spectrum *spectrum);

#endif
