/* Moves the mixture's weight to the tilts that explain the hits. */
#ifndef RISK_ESTIMATE_MIXTURE_H
#define RISK_ESTIMATE_MIXTURE_H

#include "risk/estimate/batches.h"

/* Minimises the variance that the kept hits suggest, and leaves part of the first weights in place
 * for the ways to the event that they have not shown. */
bool adapt_mixture(buftail_context *ctx, struct sampling_run *run);

#endif
