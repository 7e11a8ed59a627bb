/* How a set of long sessions passes the queues upstream: throttled, drawn out and delayed
 * (docs/overflow.md, "Tilts"). */
#ifndef RISK_TILTS_SET_FIELD_H
#define RISK_TILTS_SET_FIELD_H

#include "risk/tilts/mean_field.h"
#include "risk/tilts/sets.h"

struct set_field {
    struct mean_field mean;
    double *base_rates; /* of each stream, without the long sessions */
};

/* The input of queue 0 with so many long sessions of each kind. */
double input_with(struct set_field *field, const struct session_set *kinds,
                  const unsigned char *counts);

/* The `lag` of `struct drifts`, for an overload of this length. */
double overload_lag(struct set_field *field, const struct session_set *set, double length);

/* Adds the tilts for each part of the set that delays the rest, in a buffer that is deep beside
 * `window`. The weight is that of `struct delaying_part`. */
bool add_delayed_tilts(const struct tilt_design *design, struct set_field *field,
                       const struct session_set *set, struct drifts drifts, double window,
                       double weight, double log_least);

#endif
