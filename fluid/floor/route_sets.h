/* Bounds on the rate of sets of routes that hold at all times, under every timing of given long
 * sessions. See docs/release.md, "One set of sessions". */
#ifndef FLUID_FLOOR_ROUTE_SETS_H
#define FLUID_FLOOR_ROUTE_SETS_H

#include "fixedpoint/feeders.h"
#include "fluid/floor/least_rates.h"

enum { MOST_ROUTES = 64 };

/* The part of a network that can affect one queue, the victim. Queues that cannot overload are left
 * out, and flows that then have the same queues share a route. */
struct route_sets;

/* Follows the queues that the table has as primed. Leaves `sets` NULL if there are too many routes
 * or sets of them, which is no error. */
bool route_sets_new(buftail_context *ctx, const struct search_index *index,
                    struct feeder_cache *feeders, int victim, const struct least_rate *queues,
                    struct route_sets **sets);
void route_sets_free(struct route_sets *sets);

/* A flow's route; NONE if it cannot affect the victim. */
int route_of_flow(const struct route_sets *sets, int flow);

/* The steps of a typical call of may_overload. */
int64_t route_sets_usual_work(const struct route_sets *sets);

/* False proves that the victim is never overloaded while each route r sends from its mean load up
 * to added[r] more. Takes its steps from `work_left`, and is true if they run out. */
bool may_overload(struct route_sets *sets, const double *added, int64_t *work_left);

#endif
