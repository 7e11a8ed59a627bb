/* The cheapest ways to bring each queue to overload, shared by all release searches in a network.
 */
#ifndef FLUID_SEARCH_PRIMERS_H
#define FLUID_SEARCH_PRIMERS_H

#include "fluid/search/supply.h"

#include <stdatomic.h>

/* The share of a tree's work for plans that prove nothing, and that a replay will judge. */
#define ROUGH_WORK 0.05

struct primer_list {
    struct pareto_list plans; /* without their steps */
    bool complete;            /* no plan was left out to save work */
};

struct primers {
    const struct search_index *index;
    double work;    /* for one tree */
    double *bounds; /* for each queue, a lower bound on the cost of priming it */
    _Atomic(struct primer_list *) *known;
};

/* Free the primers even if this fails. */
bool primers_init(buftail_context *ctx, struct primers *primers, const struct search_index *index,
                  const double *floors, double effort);
void primers_free(struct primers *primers);

/* Solves a queue's supply afresh, without the flows that cross `avoided` unless that is NONE. Free
 * the supply even if this fails. */
bool primers_solve(buftail_context *ctx, const struct primers *primers,
                   struct feeder_cache *feeders, int queue, int avoided, struct supply *supply,
                   bool *complete);

/* The plans with all flows, solved on first use. Safe in worker threads; NULL on failure. */
const struct primer_list *primers_of(buftail_context *ctx, const struct primers *primers,
                                     struct feeder_cache *feeders, int queue);

/* Fills an empty schedule with the cheapest priming that rough work finds, if there is one. */
bool primers_cheapest(buftail_context *ctx, const struct primers *primers,
                      struct feeder_cache *feeders, int queue, struct schedule *priming);

#endif
