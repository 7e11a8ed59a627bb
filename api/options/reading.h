/* Requests for reading files, from the options. They borrow the options' texts. */
#ifndef API_OPTIONS_READING_H
#define API_OPTIONS_READING_H

#include "support/context.h"
#include "topology/request.h"

struct table_format read_table_format(const buftail_context *ctx);
struct traffic_request read_traffic_request(const buftail_context *ctx);
bool read_model_request(buftail_context *ctx, struct model_request *request);

/* Also keeps the options in the model, for the results made from it. */
buftail_model *read_model_by_options(buftail_context *ctx, const char *path);

/* For commands in which --buffer means something else. */
bool read_model_request_without_buffer(buftail_context *ctx, struct model_request *request);

/* The option "scale" where it can only be a factor on all loads; 1 if it is not given. */
bool read_plain_scale(buftail_context *ctx, double *factor);

#endif
