/* The buffer or the capacity at which the formulas meet a target. Both are INFINITY if there is
 * none, and NAN after an error. */
#ifndef STUDIES_MUX_DIMENSION_H
#define STUDIES_MUX_DIMENSION_H

#include "studies/mux/target.h"
#include "support/units/buffer_size.h"

/* The least buffer; 0 if any will do. */
double needed_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux);

/* The least capacity from which on the target stays met. The queue's own capacity is ignored, and
 * its load must be above 0. */
double needed_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       struct buffer_size buffer);

#endif
