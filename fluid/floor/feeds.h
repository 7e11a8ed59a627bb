/* A proved lower bound on the cost of every schedule that builds a backlog at a queue. */
#ifndef FLUID_FLOOR_FEEDS_H
#define FLUID_FLOOR_FEEDS_H

#include "knapsack/overload.h"

/* Fills one floor for each queue, without a search: it takes a few plain knapsacks for each queue
 * and a few passes over the stages. INFINITY means that no schedule builds a backlog there. */
bool find_floors(buftail_context *ctx, const struct search_index *index, double *floors);

#endif
