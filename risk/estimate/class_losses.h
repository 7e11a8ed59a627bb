/* What each class loses from end to end, as a fraction of its load. */
#ifndef RISK_ESTIMATE_CLASS_LOSSES_H
#define RISK_ESTIMATE_CLASS_LOSSES_H

#include "risk/estimate/event_estimate.h"

/* `overflows` holds one for each queue, zeroed where a queue was not studied. */
bool sum_class_losses(buftail_context *ctx, const struct network_loads *loads,
                      const struct event_estimate *overflows, struct sampling_request sampling,
                      struct figure *losses);

#endif
