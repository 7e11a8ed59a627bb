/* The random traffic of one replication, drawn a block of steps at a time.
 *
 * Periods start and end at any instant, and each step gets exactly the fluid sent during it. Only
 * periods that outlast the block are stored, so a session costs little more than its two draws. */
#ifndef FLUID_SIMULATION_SOURCES_H
#define FLUID_SIMULATION_SOURCES_H

#include "fluid/simulation/plan.h"

/* What happens to a stream's input during a step. */
struct change {
    double now;   /* added to this step */
    double later; /* added to every later one */
};

/* A session or source that is part of the way through a phase. */
struct sender {
    double end; /* of the phase, from the start of the block */
    int flow, phase;
};

struct sources {
    buftail_context *ctx;
    const struct plan *plan;
    gsl_rng rng;
    struct sender *senders;
    size_t sender_count, sender_room;
    double *next_arrival;   /* for each flow, from the start of the block */
    double *steady;         /* each stream's input in a step without changes */
    struct change *changes; /* for each step of the block, for each stream */
    double *bursts;         /* likewise, the part that comes in bursts; NULL if none does */
    double block_time, steps_per_time;
    int last_step; /* of the block */
    int64_t draws;
};

/* Starts in the stationary state. The caller owns the arena, and frees `senders` in any case. */
bool sources_start(buftail_context *ctx, struct arena *arena, const struct plan *plan,
                   int replication, struct sources *sources);

/* Draws the next block, once every step of the last one has been emitted. */
bool sources_draw(struct sources *sources, int steps);

/* Counts draws, and now and then checks for cancellation. */
bool sources_count_draws(struct sources *sources, int draws);

/* What enters the network at this port in bursts, during a step of the block. */
double sources_bursts(const struct sources *sources, int step, int port);

/* Adds a step's new fluid to each stream's input, and returns the total. Steps go in order. */
static inline double sources_emit(struct sources *sources, int step, double *inputs) {
    int count = sources->plan->streams.count;
    struct change *changes = sources->changes + (size_t)step * (size_t)count;
    double total = 0;
    for (int s = 0; s < count; s++) {
        /* Rounding can leave a stream that has fallen silent just below 0. */
        double amount = fabs(sources->steady[s] + changes[s].now);
        sources->steady[s] += changes[s].later;
        changes[s] = (struct change){0};
        inputs[s] += amount;
        total += amount;
    }
    return total;
}

#endif
