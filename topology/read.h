/* A whole model from a network file. See docs/networks.md. */
#ifndef TOPOLOGY_READ_H
#define TOPOLOGY_READ_H

#include "topology/model.h"
#include "topology/request.h"

/* Reads the topology ("-" is standard input), fills in missing capacities, and adds the file's own
 * traffic and that of the request. */
buftail_model *model_load(buftail_context *ctx, const char *path,
                          const struct model_request *request);

#endif
