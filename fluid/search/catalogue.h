/* The flows through each queue, for the local search to draw from. */
#ifndef FLUID_SEARCH_CATALOGUE_H
#define FLUID_SEARCH_CATALOGUE_H

#include "knapsack/index.h"

struct listed_flow {
    int flow;
    struct cover_item item; /* its limit is 0 if it has no long sessions */
};

/* Queue q has flows[first[q] .. first[q + 1]), by falling rate per cost. The order depends neither
 * on the units nor on the order of the input. A zeroed catalogue is empty. */
struct catalogue {
    struct arena arena;
    struct listed_flow *flows;
    int *first;
};

/* Its arena must be freed even if this fails. */
bool catalogue_build(buftail_context *ctx, const struct network *network,
                     struct catalogue *catalogue);

#endif
