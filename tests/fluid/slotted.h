/* The FIFO fluid network in small time slots: slow, approximate, and independent of the replay. */
#ifndef TESTS_FLUID_SLOTTED_H
#define TESTS_FLUID_SLOTTED_H

#include "fluid/schedule.h"
#include "tests/reference/reference.h"

/* Gives a queue's backlog at the end of each of `slots` equal slots up to the horizon. Fluid takes
 * one slot from a queue to the next, so errors shrink with the slot. The caller frees the array. */
double *slotted_backlogs(const struct small_network *small, const struct schedule *schedule,
                         int queue, double horizon, int slots);

#endif
