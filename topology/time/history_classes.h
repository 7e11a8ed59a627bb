/* The classes that stand for a model's history. Each has its load in the busiest hour, which is the
 * clock hour with the most traffic, and a series that says how it varies. */
#ifndef BUFTAIL_TOPOLOGY_TIME_HISTORY_CLASSES_H
#define BUFTAIL_TOPOLOGY_TIME_HISTORY_CLASSES_H

#include "topology/time/history.h"
#include "topology/traffic/traffic.h"

/* One demand for each pair, or if there are only counters, one for each counted link. */
bool add_history_classes(struct traffic_builder *builder);

/* Gives a copy of a measured model the pairs of this history, which must outlive it, in place of
 * its counters. They are made of the same sessions. */
bool replace_counters_by_pairs(buftail_context *ctx, buftail_model *model,
                               const struct traffic_history *estimated);

/* The slot after the clock hour that this one starts, or after this one if it is longer. */
int hour_end(const struct period *period, int first);

/* NAN if all these slots are gaps. */
double mean_rate(const float *rates, int first, int end);

/* The time that the chosen slots cover, in seconds. */
double chosen_time(const struct traffic_history *history);

#endif
