/* The elastic sessions of one level in one replication. Within a step the capacity that is left for
 * them is constant, and time jumps from one start or end of a session to the next. */
#ifndef FLUID_SIMULATION_TRANSFERS_H
#define FLUID_SIMULATION_TRANSFERS_H

#include "fluid/simulation/max_min.h"
#include "fluid/simulation/sources.h"
#include "support/containers/node_heap.h"

/* A flow's sessions all go at one rate, so one count of the bits sent by each serves them all. */
struct transfer_flow {
    struct node_heap ends; /* the counts at which its sessions end */
    size_t room;
    double sent_by_each, share, since;
    int count;
    double next_arrival;
};

/* What a queue's sessions did during a step. */
struct transfer_use {
    double sent, congested_time;
    double rate, since;
};

struct transfer_totals {
    double sent, session_time;
};

struct transfers {
    struct sources *sources; /* its generator draws the sessions */
    struct max_min sharing;
    struct transfer_flow *flows;    /* for each claim */
    struct transfer_use *uses;      /* for each queue */
    struct transfer_totals *totals; /* for each class; borrowed */
    struct node_distance *events;   /* a tournament: the claims' next events from claim_count on */
    double now;
};

/* Starts as if no queue had held sessions back. Call transfers_free in any case. */
bool transfers_start(struct arena *arena, struct sources *sources, int level,
                     struct transfer_totals *totals, struct transfers *transfers);
void transfers_free(struct transfers *transfers);

/* Runs for one step, given the amount that each queue can still send in it, and fills `uses`. */
bool transfers_step(struct transfers *transfers, const double *services);

/* Brings the totals up to date. */
void transfers_count(struct transfers *transfers);

#endif
