/* Sizing for overflow or loss, where an upgrade lets more through to the next queue. */
#ifndef STUDIES_SIZE_BY_OVERFLOW_H
#define STUDIES_SIZE_BY_OVERFLOW_H

#include "studies/size/sizing.h"

/* Growth is followed for this many months. A date that the quick estimate puts beyond the first of
 * them is not sampled: by then the feeders are overloaded, which is slow to sample and unlikely to
 * be left so. */
enum { SAMPLED_MONTHS = 36, GROWTH_HORIZON = 120 };

/* Fills in the needs and the resized network. */
bool size_by_overflow(buftail_context *ctx, struct sizing *sizing);

#endif
