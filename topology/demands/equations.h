/* What each counter says of the demands: reading_i = sum over pairs j of share_ij demand_j. */
#ifndef TOPOLOGY_DEMANDS_EQUATIONS_H
#define TOPOLOGY_DEMANDS_EQUATIONS_H

#include "topology/time/history.h"
#include "topology/time/places.h"

/* The limits: nodes, pairs times slots, and terms times slots. */
enum { MOST_DEMAND_NODES = 300, MOST_ESTIMATES = 50000000, MOST_TERM_SLOTS = 400000000 };

struct term {
    int pair;
    float share;
};

struct equation {
    struct place place;
    const float *rates;
    struct term *terms;
    int term_count;
    float largest_share;
};

struct equations {
    struct equation *items;
    struct pair_series *pairs; /* all that have a path, without rates */
    int count, pair_count, node_count;
    int unseen_pairs; /* that are in no equation */
    double term_count;
};

/* For the model's counters and its routing. Refuses what passes the limits. */
bool equations_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                     struct equations *equations);

#endif
