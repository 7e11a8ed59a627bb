/* How sessions are hashed to the members of bundles.
 *
 * A lane is a share of a path's traffic that takes one member of each bundle, and it becomes a flow
 * of its own. Routers hash independently, so a path has a lane for each combination of members, up
 * to FULL_LANES. Beyond that only some combinations are laid out, and the bundle's first queue is
 * marked `hash_is_partial`. Every member still gets exactly its share, and gets it evenly from the
 * members of the bundle before. */
#ifndef TOPOLOGY_ROUTING_LANES_H
#define TOPOLOGY_ROUTING_LANES_H

#include "support/containers/child_index.h"
#include "topology/routing/router.h"

enum { FULL_LANES = 64 };

/* The stage of a hop that no flow takes. */
enum { UNUSED = -2 };

static inline int link_queue(const struct router *router, struct hop hop) {
    return hop.link == NONE
               ? NONE
               : router->direction_queues[direction_index(router->model, hop.link, hop.node)];
}

/* The stage that follows the parent at this queue; the parent itself if there is no queue. */
static inline int stage_after(struct child_index *stages, int parent, int queue) {
    return queue == NONE ? parent : child_index_get(stages, parent, queue);
}

/* Adds the stages of every hop that is not UNUSED, and splits each flow into its lanes. */
bool grow_lanes(struct router *router, struct child_index *stages, const int *hop_stage);

#endif
