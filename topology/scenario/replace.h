/* The start of a scenario: the baseline, or its parts with a new network or new traffic. */
#ifndef TOPOLOGY_SCENARIO_REPLACE_H
#define TOPOLOGY_SCENARIO_REPLACE_H

#include "topology/model.h"
#include "topology/request.h"

/* A model that borrows from the baseline. Either path may be NULL. Nodes and links that the
 * baseline's traffic needs and the new network lacks are added as failed ones. */
buftail_model *model_with_files(buftail_context *ctx, const buftail_model *baseline,
                                const char *network_path, const char *traffic_path,
                                const struct model_request *reading);

/* Removes every class. */
void model_drop_traffic(buftail_model *model);

#endif
