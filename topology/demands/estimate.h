/* Demands for each slot, from the counters. See docs/counters.md. */
#ifndef TOPOLOGY_DEMANDS_ESTIMATE_H
#define TOPOLOGY_DEMANDS_ESTIMATE_H

#include "support/memory.h"
#include "topology/time/history.h"

struct counter_fit {
    const char *name;    /* "A>B" or "A:in" */
    double read, fitted; /* means over the slots that have both, in bit/s */
    double error;        /* the mean of |fitted - read|, over the mean of the larger */
    bool contradicts;    /* the other counters or the routing, and was left out of the fit */
};

struct demand_fit {
    struct counter_fit *counters; /* those that contradict first, then by falling error */
    int counter_count, contradiction_count;
    int total_count;   /* of the counters, those that are a node's total */
    int unseen_pairs;  /* that pass no counter, so that their demand is a guess */
    int skipped_slots; /* chosen ones in which under half of the counters were read */
    double error;      /* as a counter's, over all that do not contradict */
};

/* `estimated` becomes the model's history with a series for every pair that has a path. All that is
 * new lies in the arena. A skipped slot is a gap in every pair. It warns of contradictions. */
bool estimate_demands(buftail_context *ctx, const buftail_model *model, int threads,
                      struct arena *arena, struct traffic_history *estimated,
                      struct demand_fit *fit);

#endif
