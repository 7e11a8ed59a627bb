/* What one session, source or burst of a class does. */
#ifndef FLUID_SIMULATION_PATTERN_H
#define FLUID_SIMULATION_PATTERN_H

#include "fluid/simulation/law.h"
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

static inline bool pattern_repeats(const struct pattern *pattern) {
    return pattern->model == TRAFFIC_ONOFF || pattern->model == TRAFFIC_REGULATED;
}

#endif
