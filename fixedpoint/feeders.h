/* The routes into a queue, merged backwards into a tree whose root is the queue itself. */
#ifndef FIXEDPOINT_FEEDERS_H
#define FIXEDPOINT_FEEDERS_H

#include "topology/network.h"

/* A queue together with the way on from it to the root. One queue may stand in several places. */
struct feeder {
    int parent; /* the next queue on the way; NONE for the root, which is feeder 0 */
    int queue;
    int stage;   /* the visit to the root of the traffic that enters the network here; or NONE */
    double load; /* of that traffic */
    double capacity;
};

/* In order of distance from the root, so that a parent comes before its children. */
struct feeder_tree {
    struct feeder *feeders;
    int count;
};

/* Builds each tree when it is first asked for. One thread's own; it borrows the network. */
struct feeder_cache;

struct feeder_cache *feeder_cache_new(buftail_context *ctx, const struct network *network);
void feeder_cache_free(struct feeder_cache *cache);

/* The tree lasts until the next feeder_cache_trim. NULL on failure. */
const struct feeder_tree *feeders_of(buftail_context *ctx, struct feeder_cache *cache, int queue);

/* Drops the trees if they have come to take much memory. */
void feeder_cache_trim(struct feeder_cache *cache);

#endif
