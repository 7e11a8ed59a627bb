/* Links are busiest at different times, so one hour cannot stand for a period. */
#ifndef BUFTAIL_TOPOLOGY_TIME_BUSY_HOURS_H
#define BUFTAIL_TOPOLOGY_TIME_BUSY_HOURS_H

#include "topology/states/states.h"

/* Over a period, adds a state for each hour in which some queue carries most, under each failure of
 * the list in which one does. The loads lie in the arena of the list's outages. */
bool add_busy_hours(buftail_context *ctx, int threads, struct state_list *states);

#endif
