/* From a track's readings as they came to rates in the order of time. */
#ifndef TOPOLOGY_TIME_TRACK_RATES_H
#define TOPOLOGY_TIME_TRACK_RATES_H

#include "topology/time/doubts.h"

/* Sorts the readings, joins those of one time, finds the track's step, and turns running counts
 * into rates. Such a track then has the kind READING_COUNT, and each rate holds since the reading
 * before.
 */
void track_make_rates(const buftail_model *model, struct track *track,
                      struct reading_doubts *doubts);

#endif
