/* The local time of slots, as text. */
#ifndef BUFTAIL_TOPOLOGY_TIME_PERIOD_H
#define BUFTAIL_TOPOLOGY_TIME_PERIOD_H

#include "support/units/units.h"
#include "topology/time/history.h"

/* In these a slot stands for its start, and the slot `slot_count` for the end of the period. */

static inline double slot_start(const struct period *period, int slot) {
    return period->start + slot * period->step;
}

/* "2026-03-03T19:05:00+01:00". It ends in Z for UTC, and in nothing if no zone is known. */
struct short_text format_slot_iso(const struct period *period, int slot);

/* "Tue 2026-03-03 19:05", with seconds only if there are any. */
struct short_text format_slot(const struct period *period, int slot);

/* "Tue 02:00", for an hour from Monday 00:00. */
struct short_text format_hour_of_week(int hour);

/* From Monday 00:00, for a local time in seconds since 1970. */
int minute_of_week(double local_time);

#endif
