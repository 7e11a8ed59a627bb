/* The buffer or the capacity at which the sampled estimate meets a target, as in dimension.h. See
 * docs/single-queue.md, "Targets". */
#ifndef STUDIES_MUX_SAMPLED_DIMENSION_H
#define STUDIES_MUX_SAMPLED_DIMENSION_H

#include "studies/mux/target.h"
#include "support/units/buffer_size.h"

double sampled_buffer(buftail_context *ctx, struct target target, const struct multiplexer *mux);
double sampled_capacity(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                        struct buffer_size buffer);

#endif
