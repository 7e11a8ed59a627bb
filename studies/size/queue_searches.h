/* The searches for what one queue needs to meet an overflow target. Each is NAN on an error. */
#ifndef STUDIES_SIZE_QUEUE_SEARCHES_H
#define STUDIES_SIZE_QUEUE_SEARCHES_H

#include "studies/size/ports.h"
#include "studies/size/varied_queue.h"

/* These two look above a capacity that misses the target. The first samples nothing. */
double estimate_capacity(buftail_context *ctx, struct varied_queue *candidate, double missed);
double find_capacity(buftail_context *ctx, struct varied_queue *candidate, double missed,
                     const struct ports *ports);

/* For a queue that misses the target: the least buffer, in seconds, and the highest cap on the
 * rates of sessions, that meet it. NAN if there is none within the limits. No router has a longer
 * buffer, and no user would put up with a greater slowdown. */
#define LONGEST_BUFFER 1.0
#define MOST_SLOWDOWN 100.0
double find_buffer_time(buftail_context *ctx, struct varied_queue *candidate);
double find_rate_cap(buftail_context *ctx, struct varied_queue *candidate);

/* For a queue that meets the target: the largest factor of all loads at which it still does, to
 * within the ratio `resolution`. INFINITY if it does at `most`. It is never more than fills the
 * queue on average, which it could outlast only because its feeders lose the traffic. A quick
 * estimate beyond `most_sampled` stands. */
double find_load_factor(buftail_context *ctx, struct varied_queue *candidate, double most_sampled,
                        double most, double resolution);

#endif
