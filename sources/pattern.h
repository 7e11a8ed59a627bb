/* What one session, source or burst of a class does. */
#ifndef SOURCES_PATTERN_H
#define SOURCES_PATTERN_H

#include "sources/law.h"
#include "topology/model.h"

enum { MOST_PHASES = 4 };

struct phase {
    double rate;
    struct law length;
};

/* A session has one phase, and a source goes round its phases for ever. A burst is taken as one
 * phase of rate 1 that arrives all at once. */
struct pattern {
    enum traffic_model model;
    int phase_count;
    struct phase phases[MOST_PHASES];
    double cycle;  /* the mean length of all phases together */
    double volume; /* the mean amount sent in them */
};

/* The class must have a load, and the duration that its model needs. */
struct pattern pattern_of(const struct traffic_class *traffic, double regulated_window);

/* At a random time, a source is in each phase with a chance in proportion to its mean length. */
static inline int draw_phase(const struct pattern *pattern, const gsl_rng *rng) {
    int phase = 0;
    double place = pattern->cycle * gsl_rng_uniform(rng);
    while (phase + 1 < pattern->phase_count && place >= pattern->phases[phase].length.mean)
        place -= pattern->phases[phase++].length.mean;
    return phase;
}

static inline bool pattern_repeats(const struct pattern *pattern) {
    return pattern->model == TRAFFIC_ONOFF || pattern->model == TRAFFIC_REGULATED;
}

#endif
