#include "studies/fit/capture.h"

#include "support/memory.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_LONG_FLOWS = 10, FEWEST_CLIPPED = 3 };

/* Flows this close to an end, as a share of the whole time, touch it. */
#define EDGE 0.002

struct time_range {
    double first, last; /* NAN while empty */
};

static void widen(struct time_range *range, double time) {
    if (!isnan(time))
        *range = (struct time_range){range->first <= time ? range->first : time,
                                     range->last >= time ? range->last : time};
}

/* Records are chosen by their start or by their end, and the longest flows reach far outside on
 * the other side. So the shorter of the two ranges is the window. */
static double observed_window(struct time_range starts, struct time_range ends) {
    double window = fmin(starts.last - starts.first, ends.last - ends.first);
    if (window == 0)
        window = ends.last - starts.first;
    return window > 0 ? window : NAN;
}

/* Far more of the longer flows end at the last moment than an even spread of their ends would give.
 */
static bool ends_crowd(const struct flow_list *flows, double last, double margin, double span,
                       double least) {
    double longer = 0, touching = 0;
    for (size_t i = 0; i < flows->count; i++) {
        const struct observed_flow *flow = &flows->items[i];
        longer += flow->duration > least;
        touching += flow->duration > least && flow->start + flow->duration >= last;
    }
    double expected = longer * margin / span;
    return touching >= FEWEST_CLIPPED + 1.5 * expected + 3 * sqrt(expected);
}

struct capture describe_capture(const struct flow_list *flows, double given_window, double period) {
    struct time_range starts = {NAN, NAN}, ends = {NAN, NAN};
    double longest = 0;
    for (size_t i = 0; i < flows->count; i++) {
        widen(&starts, flows->items[i].start);
        widen(&ends, flows->items[i].start + flows->items[i].duration);
        longest = longest < flows->items[i].duration ? flows->items[i].duration : longest;
    }
    /* An exporter holds back the piece that is under way, which may be a period long. */
    double span = ends.last - starts.first, margin = fmax(EDGE * span, 1.25 * period);
    struct capture capture = {
        .window = isnan(given_window) ? observed_window(starts, ends) : given_window,
        .first = starts.first + margin,
        .last = ends.last - margin,
        .is_closed = isnan(span)
                         ? longest <= given_window
                         : fmax(ends.last - starts.last, ends.first - starts.first) < span / 4 ||
                               span <= given_window,
        /* Spreadsheets store a date as days since 1900, which puts this century in this range. */
        .could_be_days =
            starts.first > 36500 && starts.last < 73000 && starts.last - starts.first < 32,
    };
    if (!(capture.last > capture.first))
        return capture;
    size_t long_flows = 0;
    for (size_t i = 0; i < flows->count; i++)
        long_flows += flows->items[i].duration > span / 8;
    capture.clips =
        ends_crowd(flows, capture.last, margin, span, fmax(10 * EDGE * span, 0.8 * period));
    bool overhangs = fmax(ends.last - starts.last, ends.first - starts.first) > longest / 4;
    capture.is_short = capture.clips || (!overhangs && long_flows >= FEWEST_LONG_FLOWS);
    capture.is_closed = capture.is_closed || capture.is_short;
    return capture;
}

/* Arrivals are taken as even between the 10th and 90th percentile of the shorter records' starts.
 */
double window_without_late_pieces(buftail_context *ctx, const struct flow_list *flows,
                                  double window, double floor) {
    double *starts = allocate(ctx, flows->count, sizeof *starts);
    if (!starts)
        return NAN;
    size_t count = 0, late = 0, late_pieces = 0;
    for (size_t i = 0; i < flows->count; i++)
        if (flows->items[i].duration < floor && !isnan(flows->items[i].start))
            starts[count++] = flows->items[i].start;
    qsort(starts, count, sizeof *starts, rising_doubles);
    double even = count ? (starts[count - 1 - count / 10] - starts[count / 10]) / 0.8 : 0,
           last = starts[0] + even;
    free(starts);
    for (size_t i = 0; i < flows->count; i++) {
        late += flows->items[i].start > last;
        late_pieces += flows->items[i].start > last && flows->items[i].duration >= floor;
    }
    double usual_share = 1 - (double)count / (double)flows->count;
    bool trails =
        even > 0 && window > 1.05 * even &&
        (double)late_pieces > (double)late * fmin(2 * usual_share + 0.05, (1 + usual_share) / 2);
    return trails ? even : window;
}

/* Every flow that starts at least the ceiling before the end is seen whole, or for that long. A
 * higher ceiling shows more of the tail, but leaves fewer flows. */
size_t fair_durations(const struct capture *capture, const struct observed_flow *flows,
                      size_t count, double *durations, struct tail_limits *limits) {
    double span = capture->last - capture->first;
    size_t taken = 0, long_flows = 0;
    for (size_t i = 0; capture->is_short && i < count; i++)
        long_flows += flows[i].duration > span / 8;
    *limits = NO_TAIL_LIMITS;
    if (capture->is_closed && !isnan(capture->window))
        limits->window = fmax(capture->window, span);
    if (long_flows > 0) {
        limits->ceiling = long_flows > count / 10 ? span / 2 : span / 4;
        limits->longer_counted = capture->clips;
    }
    for (size_t i = 0; i < count; i++)
        if (flows[i].duration > 0 && !arrived_before(capture, &flows[i]) &&
            !(flows[i].start > capture->last - limits->ceiling && long_flows > 0))
            durations[taken++] = flows[i].duration;
    return taken;
}
