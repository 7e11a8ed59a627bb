/* The hours of the week that count, such as "Mon-Fri 08:00-18:00; Sat 10-14". */
#ifndef TOPOLOGY_TIME_HOURS_H
#define TOPOLOGY_TIME_HOURS_H

#include "topology/time/history.h"

enum { MINUTES_A_WEEK = 60 * HOURS_A_WEEK };

/* Sets a flag for each minute from Monday 00:00. NULL chooses all. A range that passes midnight
 * belongs to the day on which it starts. */
bool parse_hours(buftail_context *ctx, const char *text, bool chosen[MINUTES_A_WEEK]);

#endif
