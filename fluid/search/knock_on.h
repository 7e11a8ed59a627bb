/* Releases that the tree of routes cannot foresee: a drain that primes a second queue, reaches the
 * victim by several routes, or comes from a queue that no route to the victim crosses. */
#ifndef FLUID_SEARCH_KNOCK_ON_H
#define FLUID_SEARCH_KNOCK_ON_H

#include "fluid/search/primers.h"
#include "fluid/search/trial.h"

/* What the cheapest priming of each queue does to all others. Each is replayed once, on first use.
 */
struct aftermaths {
    const struct primers *primers;
    _Atomic(struct aftermath *) *known; /* NULL if the network is too large for the effort */
};

/* Free the aftermaths even if this fails. */
bool aftermaths_init(buftail_context *ctx, struct aftermaths *aftermaths,
                     const struct primers *primers, double effort);
void aftermaths_free(struct aftermaths *aftermaths);

/* Looks for a release that is cheaper than both `below` and the trial's best. The supply needs its
 * inflow. Calls may run in parallel. */
bool search_knock_on(buftail_context *ctx, const struct aftermaths *aftermaths,
                     struct supply *supply, double below, struct schedule_trial *trial);

#endif
