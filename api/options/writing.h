/* The request for writing a result, from the options. */
#ifndef API_OPTIONS_WRITING_H
#define API_OPTIONS_WRITING_H

#include "reports/result.h"

struct write_request read_write_request(const buftail_context *ctx, const char *format);

#endif
