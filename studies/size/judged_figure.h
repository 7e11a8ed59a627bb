/* The sampled figure that stands for a queue when "size" goes by overflow. */
#ifndef STUDIES_SIZE_JUDGED_FIGURE_H
#define STUDIES_SIZE_JUDGED_FIGURE_H

#include "studies/size/sizing.h"

static inline bool targets_loss_alone(const struct sizing *sizing) {
    return isnan(sizing->request.overflow.measure.max_overflow);
}

/* The fraction lost under such a target, and otherwise the overflow; before or after upgrades. */
struct figure judged_figure(const struct sizing *sizing, int queue, bool after);

/* The highest of those, over all queues. */
struct figure worst_judged_figure(const struct sizing *sizing, bool after);

#endif
