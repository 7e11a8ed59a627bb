/* Which nodes reach which under an outage, where there is no traffic to route. */
#ifndef TOPOLOGY_STATES_REACH_H
#define TOPOLOGY_STATES_REACH_H

#include "topology/states/outages.h"

/* One thread's workspace, in the arena. */
struct reach *reach_new(buftail_context *ctx, struct arena *arena, const buftail_model *model);

typedef void cut_visitor(int source, int target, void *user);

/* Visits every ordered pair of nodes without a path, which a failed node lacks even to itself. A
 * link of infinite weight is none. Where most nodes stay connected, the time is that of a few
 * searches, and of the visits. */
void visit_cuts(struct reach *reach, const struct outage *outage, cut_visitor *visitor, void *user);

#endif
