/* A whole model from a GraphML file and the options. */
#ifndef TOPOLOGY_READ_H
#define TOPOLOGY_READ_H

#include "topology/model.h"

/* Reads the topology ("-" is standard input), fills in missing capacities, and adds the traffic of
 * the file's class nodes and of the option "traffic" or "gravity". */
buftail_model *model_read(buftail_context *ctx, const char *path);

/* The same with the file's own traffic alone. */
buftail_model *model_read_file(buftail_context *ctx, const char *path);

#endif
