/* The buffer or the capacity that meets a target. Both are NAN, with an error, if none does. */
#ifndef STUDIES_MUX_DIMENSION_H
#define STUDIES_MUX_DIMENSION_H

#include "studies/mux/target.h"

/* The least buffer; 0 if any will do. */
double needed_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux);

/* The least capacity from which on the target stays met. The queue's own capacity is ignored. */
double needed_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       double buffer);

#endif
