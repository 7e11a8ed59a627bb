/* Traffic over time, as its files gave it: demands for each slot, or the counters of links. */
#ifndef BUFTAIL_TOPOLOGY_TIME_HISTORY_H
#define BUFTAIL_TOPOLOGY_TIME_HISTORY_H

#include "support/context.h"

#include <stdint.h>

enum { HOURS_A_WEEK = 168 };

/* Equal slots, one after another. A slot's rate is the mean from its start to the next one's. */
struct period {
    double start, step; /* in seconds; the start is since 1970 in UTC */
    int slot_count;
    const char *zone;            /* of the local time, or NULL if none is known */
    const int32_t *utc_offsets;  /* for each slot: local time less UTC, in seconds */
    const uint8_t *hour_of_week; /* for each slot, in local time, from Monday 00:00 */
};

/* Rates are in bit/s, one for each slot. NAN is a gap, or a slot that --hours leaves out. */
struct pair_series {
    int source, target; /* nodes */
    const float *rates;
    struct origin origin;
};

struct link_counter {
    int link, direction; /* 0 from the link's `from`, and 1 for the way back */
    const float *rates;
    struct origin origin;
};

/* It lies in the arena of the model that it was read for. */
struct traffic_history {
    struct period period;
    const bool *is_chosen; /* for each slot: --hours does not leave it out */
    const struct pair_series *pairs;
    const struct link_counter *counters; /* at most one for each direction of a link */
    int pair_count, counter_count;
    /* For each node, all that enters the network there, and all that leaves; each may be NULL. */
    const float *const *entering, *const *leaving;
    bool pairs_are_estimated; /* from the counters */
    /* The names of interfaces that match no link, and of link directions without any reading. */
    const char *const *unmatched, *const *unmeasured;
    int unmatched_count, unmeasured_count;
};

#endif
