/* The interfaces that match no link, and the links without readings. */
#ifndef TOPOLOGY_TIME_COVERAGE_H
#define TOPOLOGY_TIME_COVERAGE_H

#include "topology/time/history.h"
#include "topology/time/tracks.h"

/* These fill the history's lists, and warn of what is in them. If nothing matches, that is an
 * error. */
bool list_unmatched(const struct tracks *tracks, struct traffic_history *history);
bool list_unmeasured(buftail_context *ctx, buftail_model *model, struct traffic_history *history);

#endif
