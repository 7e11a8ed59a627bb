/* One thread's view of a network in one state after another: the loads of its queues, and the ways
 * of its pairs. It routes incrementally where that suits, and otherwise in full. */
#ifndef TOPOLOGY_STATES_STATE_VIEW_H
#define TOPOLOGY_STATES_STATE_VIEW_H

#include "topology/states/faults.h"

/* What the views of all threads share. A zeroed one may be freed. */
struct view_base {
    struct arena arena;
    const struct network *intact;
    const struct faults *faults;
    struct class_profiles profiles; /* by law */
    struct queue_loads *loads;      /* of the intact network */
    struct base_routing *routing;   /* NULL where every state is routed in full */
    int *first_members;             /* for each queue, the named one that stands for it */
};

bool view_base_init(buftail_context *ctx, const struct network *intact, const struct faults *faults,
                    struct view_base *base);
void view_base_free(struct view_base *base);

struct state_view {
    buftail_context *ctx;
    struct arena arena;
    const struct view_base *base;
    struct joint_outage joint;
    struct rerouting *rerouting;
    struct network *routed; /* with its loads, if the state was routed in full */
    struct queue_loads *routed_loads;
};

/* The view needs freeing even on failure. */
bool state_view_init(buftail_context *ctx, const struct view_base *base, struct state_view *view);
void state_view_free(struct state_view *view);

bool view_state(struct state_view *view, const struct fault_set *set);

/* Of a named queue. One that has failed carries nothing. */
const struct queue_loads *viewed_loads(const struct state_view *view, int queue);
bool differs_from_intact(const struct state_view *view, int queue);

/* Needs the pairs of the classes, and their count. */
bool pair_ways_init(buftail_context *ctx, struct arena *arena, const struct network *network,
                    struct pair_ways *ways);
void find_viewed_ways(struct state_view *view, struct pair_ways *ways);

#endif
