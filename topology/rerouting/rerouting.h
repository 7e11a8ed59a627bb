/* Routing that follows a change of weight or a failure by redoing only the demands that it touches
 * (docs/failures.md, "Incremental routing"). It gives each queue's load by profile, and lists no
 * paths. The loads are those of network_build, up to rounding, but of a bundle only the first
 * member has any.
 *
 * Threads share a base routing, and each tries changes in a rerouting of its own:
 *
 *     rerouting_fail_link(rerouting, link);
 *     if (rerouting_apply(rerouting))
 *         use(rerouting_loads(rerouting, queue));
 *     rerouting_reset(rerouting); */
#ifndef TOPOLOGY_REROUTING_REROUTING_H
#define TOPOLOGY_REROUTING_REROUTING_H

#include "topology/loads/load_table.h"
#include "topology/loads/profiles.h"
#include "topology/pair_ways.h"

struct base_routing;
struct rerouting;

/* False if the distances to all targets would not fit in memory, or if a weight is not positive or
 * so small beside the others that ties would depend on the end from which a path is added up.
 * False too if whole sources are dealt among the members of bundles. */
bool rerouting_suits(const buftail_model *model);

/* Borrows both. The network's model must suit. */
struct base_routing *base_routing_new(buftail_context *ctx, const struct network *network,
                                      const struct class_profiles *profiles);
void base_routing_free(struct base_routing *base);

struct rerouting *rerouting_new(buftail_context *ctx, const struct base_routing *base);
void rerouting_free(struct rerouting *rerouting);

/* Changes, which take effect together. A direction is numbered by direction_index, and a failed one
 * keeps its infinite weight. A directed link fails without its way back. */
void rerouting_set_weight(struct rerouting *rerouting, int direction, double weight);
void rerouting_fail_link(struct rerouting *rerouting, int link);
void rerouting_keep_members(struct rerouting *rerouting, int link, int working);
void rerouting_fail_node(struct rerouting *rerouting, int node);

/* To be followed by one of the next two before any further change. */
bool rerouting_apply(struct rerouting *rerouting);

/* Goes back to the base routing. */
void rerouting_reset(struct rerouting *rerouting);

/* Makes the changes part of the base routing, which must have no other rerouting. */
void rerouting_commit(struct rerouting *rerouting, struct base_routing *base);

/* The rest describes the routing as it stands: the base, or the changes once applied. */

const struct queue_loads *rerouting_loads(const struct rerouting *rerouting, int queue);
const struct load_table *rerouting_table(const struct rerouting *rerouting);
bool rerouting_direction_failed(const struct rerouting *rerouting, int direction);
bool rerouting_queue_failed(const struct rerouting *rerouting, int queue);

/* The queues whose loads differ from the base's. Returns how many. */
int rerouting_moved(const struct rerouting *rerouting, const int **queues);

/* The classes that the changes leave without a path, rising. Returns how many. */
int rerouting_unroutable(const struct rerouting *rerouting, const int **classes);

/* How many explicit routes the changes have moved to shortest paths. */
int rerouting_rerouted_count(const struct rerouting *rerouting);

/* Whether traffic takes a link without a capacity where others have one: network_build refuses. */
bool rerouting_lacks_capacity(const struct rerouting *rerouting);

/* Each node's distance to a target of some class; NULL for any other node. The row lasts until the
 * next call with this rerouting. */
const double *rerouting_distances(struct rerouting *rerouting, int target);

/* Steps taken so far, each about as costly as a visit to an arc. */
int64_t rerouting_work(const struct rerouting *rerouting);

/* Each queue's mean input if queue q passes on the share scales[q] of its own. */
bool rerouting_scaled_inputs(struct rerouting *rerouting, const double *scales, double *inputs);

/* Adds to the sets of the pairs, and marks those that are cut. */
void rerouting_add_ways(struct rerouting *rerouting, struct pair_ways *ways);

/* Clears wanted[p] for each profile p that has a path through the queue on which every other queue
 * is `allowed`, and says whether none is left. It overlooks classes with a number of sources. */
bool rerouting_find_paths(struct rerouting *rerouting, int queue, const bool *allowed,
                          bool *wanted);

#endif
