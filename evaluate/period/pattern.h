/* When in a period a queue overflows. */
#ifndef BUFTAIL_EVALUATE_PERIOD_PATTERN_H
#define BUFTAIL_EVALUATE_PERIOD_PATTERN_H

#include "evaluate/period/queue_period.h"

/* Fills the spells and the trace from the load and the overflow in each slot. The trace needs room
 * for its most points. Overwrites `chances`. */
void trace_overflow(const struct period *period, const float *loads, float *chances,
                    struct queue_period *found);

/* From the hours and spells, given the time that the queue overflows in all. */
struct peak_hours find_peak_hours(const struct queue_period *found, double seconds);

/* Multiplies the overflow in every hour, spell and point of the trace. */
void scale_pattern(const struct period *period, double factor, struct queue_period *found);

#endif
