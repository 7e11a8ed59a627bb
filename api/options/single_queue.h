/* What mux and region share. */
#ifndef API_OPTIONS_SINGLE_QUEUE_H
#define API_OPTIONS_SINGLE_QUEUE_H

#include "api/options.h"
#include "studies/mux/input.h"
#include "studies/mux/target.h"

/* From the options "max-overflow", "max-loss" and "by", and those of sampling. Without "by",
 * `target->by` stays as it was. */
bool read_target(buftail_context *ctx, struct target *target);

/* The table, or for a NULL path what "network" and "queue" name. It borrows the options' texts. */
bool read_queue_request(buftail_context *ctx, const char *path, struct queue_request *request);

#endif
