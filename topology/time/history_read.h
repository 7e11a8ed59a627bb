/* Reading traffic over time. See docs/counters.md. */
#ifndef TOPOLOGY_TIME_HISTORY_READ_H
#define TOPOLOGY_TIME_HISTORY_READ_H

#include "topology/model.h"
#include "topology/request.h"

/* Sets the history of a model whose nodes and links are complete, unless the request names no file.
 * Pairs and counters come in the order of their nodes and links, and each has some reading. */
bool history_read(buftail_context *ctx, buftail_model *model,
                  const struct history_request *request);

#endif
