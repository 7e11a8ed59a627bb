/* The floor of a queue in a network of any size, from its tree of routes. See docs/release.md, "The
 * tree of routes". */
#ifndef FLUID_FLOOR_TREE_H
#define FLUID_FLOOR_TREE_H

#include "fixedpoint/feeders.h"
#include "fluid/floor/least_rates.h"

/* Raises a floor, at most to `below`. */
bool raise_floor_by_tree(buftail_context *ctx, struct least_rates *rates,
                         struct feeder_cache *feeders, int queue, double below, double *floor);

#endif
