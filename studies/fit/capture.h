/* The stretch of time that the records cover, and whether it cuts their flows short. See "Cut-off
 * durations" in docs/fit-method.md. */
#ifndef STUDIES_FIT_CAPTURE_H
#define STUDIES_FIT_CAPTURE_H

#include "formulas/fit/tail.h"
#include "studies/fit/flows.h"

struct capture {
    double window;      /* NAN if the records do not show it */
    double first, last; /* a flow is whole if it lies between these */
    bool is_closed;     /* no flow reaches far outside the time in which the others start and end */
    bool is_short;      /* so much so that long flows are missing or cut */
    bool clips;         /* flows under way at its ends are there, but cut */
    bool could_be_days; /* the times look like a spreadsheet's dates */
};

/* `given_window` may be NAN. `period` is that of the pieces that were joined, or 0. */
struct capture describe_capture(const struct flow_list *flows, double given_window, double period);

/* Pieces that could not be joined go on long after the last flow has arrived, and stretch the
 * window. This is the window without them. Pieces are the records from `floor` up. NAN on failure.
 */
double window_without_late_pieces(buftail_context *ctx, const struct flow_list *flows,
                                  double window, double floor);

/* Writes the positive durations that are a fair sample below the limits' ceiling, and returns how
 * many. */
size_t fair_durations(const struct capture *capture, const struct observed_flow *flows,
                      size_t count, double *durations, struct tail_limits *limits);

/* A flow that was under way when the capture began adds time, but no arrival. */
static inline bool arrived_before(const struct capture *capture, const struct observed_flow *flow) {
    return capture->clips && flow->start < capture->first;
}

#endif
