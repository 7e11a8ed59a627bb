/* What each class loses from end to end, as a fraction of its load. */
#ifndef RISK_ESTIMATE_CLASS_LOSSES_H
#define RISK_ESTIMATE_CLASS_LOSSES_H

#include "risk/estimate/event_estimate.h"

/* `overflows` holds one for each queue, zeroed where a queue was not studied. */
bool sum_class_losses(buftail_context *ctx, const struct network_loads *loads,
                      const struct event_estimate *overflows, struct sampling_request sampling,
                      struct figure *losses);

/* Moves the losses of a FIFO queue's estimate to the classes of its last level, which bear all
 * beyond the rate `ahead`. They keep their proportions. */
void charge_level(const struct network_loads *loads, int queue, int level, double ahead,
                  struct event_estimate *estimate);

#endif
