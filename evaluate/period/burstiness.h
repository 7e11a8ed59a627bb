/* Overflow where nothing is known of the sessions, from the wobble of the readings themselves
 * (docs/period.md, "Without a mix"). */
#ifndef BUFTAIL_EVALUATE_PERIOD_BURSTINESS_H
#define BUFTAIL_EVALUATE_PERIOD_BURSTINESS_H

#include "risk/figure.h"
#include "topology/time/history.h"

/* For each slot, the chance that the mean rate over `window` seconds is above the capacity, or NAN
 * in a gap. Returns the mean rate by which it is. */
double chances_from_readings(const struct period *period, const float *loads, double capacity,
                             double window, float *chances);

/* The estimate with an interval as wide as real traffic shows that it must be. */
struct figure figure_from_readings(const struct period *period, double chance, double window,
                                   double min_probability);

#endif
