/* Max-min fair rates for the elastic sessions of one level: no session can go faster without
 * slowing one that is no faster. */
#ifndef FLUID_SIMULATION_MAX_MIN_H
#define FLUID_SIMULATION_MAX_MIN_H

#include "topology/network.h"

/* The sessions of one flow. */
struct claim {
    int flow, count;
    double rate;  /* that each wants */
    double share; /* that each gets */
    bool is_settled;
};

struct contested_queue {
    double capacity; /* left for this level */
    double wanted;   /* by all sessions */
    int sessions;
    int *claims, claim_count; /* those that cross it */
    double fair_share;        /* while sharing: INFINITY once it is no limit */
    bool was_overloaded;
    bool is_congested; /* the first on some session's way of the queues that hold it back */
};

struct max_min {
    const struct network *network;
    struct claim *claims;
    int claim_count;
    struct contested_queue *queues; /* for each queue of the network */
    int *overloaded, overloaded_count;
};

/* Without sessions, for the elastic flows of this level. */
bool max_min_start(buftail_context *ctx, struct arena *arena, const struct network *network,
                   int level, struct max_min *sharing);

/* Adds sessions to a claim, or takes them away. Returns whether a queue on its way is overloaded.
 */
bool max_min_change(struct max_min *sharing, int claim, int by);

/* Lists the overloaded queues, and finds the shares of all claims that cross those or the ones of
 * the last call. Each whose share may have changed is passed to `update`. */
void max_min_share(struct max_min *sharing, void (*update)(void *user, int claim), void *user);

#endif
