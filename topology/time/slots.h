/* Equal slots for readings that come at any time. */
#ifndef TOPOLOGY_TIME_SLOTS_H
#define TOPOLOGY_TIME_SLOTS_H

#include "topology/time/doubts.h"

/* Fewer than these do not show the step of a track for sure. */
enum { FEW_READINGS = 20 };

/* Sets the period's start, step and count, to cover all rates of the tracks between the two times.
 */
bool choose_slots(const struct tracks *tracks, double from, double until, struct period *period);

/* Writes the track's mean in each slot, or NAN where its readings cover less than half. `room`
 * holds two numbers for each slot. */
void fill_slots(const struct track *track, const struct period *period, double *room, float *rates);

#endif
