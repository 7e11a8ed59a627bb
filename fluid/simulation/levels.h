/* The backlog levels at which a queue is watched. */
#ifndef FLUID_SIMULATION_LEVELS_H
#define FLUID_SIMULATION_LEVELS_H

#include "fluid/simulation/simulation.h"

struct level {
    double value;
    bool asked;   /* by the request */
    bool on_grid; /* of 1, 2, 5, 10, ...: the default levels, and the only ones that slopes use */
};

/* Rising from 0. One more, past the count, is infinite. */
struct levels {
    struct level *at;
    int count;
    double volume; /* what a typical session, On period or burst brings; 0 if none comes */
};

bool levels_choose(buftail_context *ctx, struct arena *arena,
                   const struct simulation_request *request, double volume,
                   const struct queue *queue, struct levels *levels);

/* The largest of ..., 0.5, 1, 2, 5, 10, ... that does not exceed the value. */
double round_down(double value);

#endif
