/* The exact transform of one exponential On-Off source's work in a window. With the generator Q and
 * the diagonal D of rates, E exp(theta A) = pi exp((Q + theta D) t) 1. */
#ifndef SOURCES_MARKOV_SOURCE_H
#define SOURCES_MARKOV_SOURCE_H

#include "sources/pattern.h"

#include <complex.h>

struct markov_source {
    double on_rate, off_rate; /* of switching on and off */
    double rate, length;
};

/* The eigenvalues are `growth` and growth - gap. An eigenvector is 1 for Off and 1 + value /
 * on_rate for On, and the weights combine the two into the vector of ones. */
struct markov_modes {
    double complex growth, gap, weights[2];
};

static inline struct markov_source markov_source_of(const struct pattern *pattern, double length) {
    return (struct markov_source){1 / pattern->phases[1].length.mean,
                                  1 / pattern->phases[0].length.mean, pattern->phases[0].rate,
                                  length};
}

/* The eigenvalues' product is -on_rate theta r, which gives the smaller without cancellation. */
static inline struct markov_modes markov_modes_of(const struct markov_source *source,
                                                  double complex theta) {
    double complex product = source->on_rate * theta * source->rate,
                   trace = theta * source->rate - source->on_rate - source->off_rate;
    double complex gap = csqrt(trace * trace + 4 * product);
    double complex growth = creal(trace) > 0 ? (trace + gap) / 2 : 2 * product / (gap - trace);
    return (struct markov_modes){
        growth, gap, {creal(trace) > 0 ? product / growth / gap : 1 - growth / gap, growth / gap}};
}

static inline double complex markov_cumulant(const struct markov_source *source,
                                             double complex theta) {
    struct markov_modes modes = markov_modes_of(source, theta);
    double switching = source->on_rate + source->off_rate;
    return modes.growth * source->length +
           clog(modes.weights[0] * (1 + modes.growth / switching) +
                modes.weights[1] * (1 + (modes.growth - modes.gap) / switching) *
                    cexp(-modes.gap * source->length));
}

#endif
