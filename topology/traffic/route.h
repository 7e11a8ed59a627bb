/* Routes as users write them: "New York > Chicago > Denver". */
#ifndef TOPOLOGY_TRAFFIC_ROUTE_H
#define TOPOLOGY_TRAFFIC_ROUTE_H

#include "support/words.h"
#include "topology/model.h"

/* Sets the class's route, kept in the model's arena, and its source and target. Unknown and
 * repeated nodes are errors; network_build checks that the route follows links. */
bool parse_route(buftail_context *ctx, buftail_model *model, const char *text, struct origin where,
                 struct traffic_class *routed);

/* model_find_node for part of a text, which may have spaces around it. */
int find_route_node(buftail_context *ctx, buftail_model *model, struct span name,
                    struct origin where);

#endif
