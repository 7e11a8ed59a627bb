/* Synthetic demand between all pairs of nodes, for a topology that comes without traffic data. */
#ifndef TOPOLOGY_GRAVITY_H
#define TOPOLOGY_GRAVITY_H

#include "topology/traffic/traffic.h"

/* Adds demand in proportion to mass(source) * mass(target) wherever there is a path, scaled so that
 * the busiest queue has this utilisation. The endpoints are a list of names and patterns such as
 * "leaf*,!leaf9", or NULL for all nodes. The model must have no classes yet. */
bool add_gravity_demand_among(buftail_context *ctx, buftail_model *model,
                              struct traffic_builder *builder, double utilisation,
                              const char *endpoints);

#endif
