/* A flow record's start and duration, from any two of start, end and duration; the third checks the
 * units. */
#ifndef TOPOLOGY_RECORDS_FLOW_TIMES_H
#define TOPOLOGY_RECORDS_FLOW_TIMES_H

#include "topology/records/flow_file.h"
#include "topology/records/rows.h"

enum { TIME_RATIO_COUNT = 9 };

struct flow_clock {
    struct flow_rows *rows;
    struct skip_tally *skips;
    bool needs_times;
    size_t ratio_votes[TIME_RATIO_COUNT]; /* for what duration / (end - start) is */
    size_t rate_votes[TIME_RATIO_COUNT];  /* for what duration / (size / stated rate) is */
    struct clock_face face;
    size_t turned_ends; /* that lay before their start until the clock's turn was added */
    size_t finer_times; /* taken as ms, us or ns since 1970 */
};

/* Either is NAN if it is missing. False if the record was skipped. */
bool read_flow_times(struct flow_clock *clock, double *start, double *duration);

/* `by_rate` is the record's size over the rate that it states, or NAN. */
void note_stated_rate(struct flow_clock *clock, double duration, double by_rate);

/* After the last record: what its starts and durations must be multiplied by, with a warning. */
void settle_time_units(const struct flow_clock *clock, double *start_scale, double *duration_scale);

#endif
