/* The equations S = min(1, C / A(S)) for the queues that may throttle, and their solver. */
#ifndef FIXEDPOINT_SCALE_SYSTEM_H
#define FIXEDPOINT_SCALE_SYSTEM_H

#include "support/memory.h"

#include <stdint.h>

/* All traffic that reaches one of these queues after the same sequence of them. */
struct stream {
    int parent; /* negative for none; otherwise an earlier stream */
    int queue;
    int next_at_queue; /* negative for none */
    double offered;    /* unscaled */
};

struct scaled_queue {
    double capacity, scale;
    int first_stream;
    double input; /* A, once solved */
};

struct scale_system {
    struct scaled_queue *queues;
    struct stream *streams;
    int queue_count, stream_count;
    int64_t work;
    int64_t newton_steps, rescues; /* in all solves so far; a rescue follows a step that stalled */
};

/* Starts from the scales that it is given, and ends at a relative residual of 1e-12 or less. */
bool scale_system_solve(buftail_context *ctx, struct scale_system *system);

#endif
