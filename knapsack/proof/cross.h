/* The mean cross traffic of a tree: what passes a queue and does not go on to the root. */
#ifndef KNAPSACK_PROOF_CROSS_H
#define KNAPSACK_PROOF_CROSS_H

#include "fixedpoint/feeders.h"

/* Following all routes into a queue takes time, so it is done only for tracked queues. */
struct cross_traffic {
    const struct network *network;
    struct feeder_cache *cache;
    const struct feeder_tree *tree;
    const struct feeder_tree **tracked; /* for each queue, its own tree; NULL if not tracked */
    double *unscaled;                   /* for each queue, its cross traffic if nothing throttles */
    double *rates, *values;             /* scratch, for the largest tree */
    size_t rate_room, value_room;
    int64_t *work_left;
};

/* Tracks the queues nearest the root to begin with. */
bool cross_init(buftail_context *ctx, struct cross_traffic *cross, const struct network *network,
                struct feeder_cache *cache, int queue, int64_t *work_left);
void cross_free(struct cross_traffic *cross);
bool cross_track(buftail_context *ctx, struct cross_traffic *cross, int queue);

/* Sets the rate of each wanted queue, which must be tracked, under the given scales. */
void cross_rates(struct cross_traffic *cross, const double *scales, const bool *wanted,
                 double *rates);

/* Given what a unit of cross traffic is worth at each tracked queue, sets for every queue w the
 * worth of all the cross traffic that has come through w. */
void cross_throttle_worth(struct cross_traffic *cross, const double *scales, const double *worth,
                          double *throttle_worth);

#endif
