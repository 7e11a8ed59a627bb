/* How full mean traffic alone makes a queue. */
#ifndef EVALUATE_UTILISATION_H
#define EVALUATE_UTILISATION_H

#include "topology/network.h"

static inline double utilisation(const struct queue *queue) {
    return queue->load / queue->capacity;
}

/* That of the busiest queue. */
double peak_utilisation(const struct network *network);

/* Warns if the busiest queue is so empty or so full that a unit is likely to be wrong, and of
 * sessions that are faster than their own path. */
void warn_of_mixed_units(buftail_context *ctx, const struct network *network);

#endif
