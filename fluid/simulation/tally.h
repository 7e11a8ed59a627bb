/* What one replication sees of one queue. Its busy periods count as the separate events. */
#ifndef FLUID_SIMULATION_TALLY_H
#define FLUID_SIMULATION_TALLY_H

#include "fluid/simulation/levels.h"

/* Over the events that added something. */
struct total {
    double sum, squares, largest;
    int64_t events;
};

/* A queue's totals: the fluid lost, the steps of overflow, then the steps above each level. */
enum { TOTAL_LOST, TOTAL_FULL, TOTAL_ABOVE };

struct tally {
    const struct level *levels;
    struct total *totals;
    double input, largest_backlog;
    /* The busy period in progress. The band of a backlog is the number of levels below it. */
    bool busy;
    int band, highest_band;
    double *band_steps, lost, full_steps;
};

bool tally_start(buftail_context *ctx, struct arena *arena, struct levels levels,
                 struct tally *tally);

/* Adds the busy period in progress to the totals. */
void tally_end_event(struct tally *tally);

/* Records the backlog at the end of a step, the loss during it, and how long that overflows or
 * sessions are held back. */
static inline void tally_step(struct tally *tally, double backlog, double lost, double full_steps) {
    if (backlog == 0 && full_steps == 0) {
        if (tally->busy)
            tally_end_event(tally);
        return;
    }
    int band = tally->band;
    while (backlog > tally->levels[band].value)
        band++;
    while (band > 0 && backlog <= tally->levels[band - 1].value)
        band--;
    tally->busy = true;
    tally->band = band;
    tally->band_steps[band]++;
    tally->highest_band = band > tally->highest_band ? band : tally->highest_band;
    tally->largest_backlog = backlog > tally->largest_backlog ? backlog : tally->largest_backlog;
    if (full_steps > 0) {
        tally->lost += lost;
        tally->full_steps += full_steps;
    }
}

#endif
