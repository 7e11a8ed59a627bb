/* Shortest distances along the working links, found by igraph for many sources at a time. */
#ifndef TOPOLOGY_ROUTING_DISTANCES_H
#define TOPOLOGY_ROUTING_DISTANCES_H

#include "topology/routing/arcs.h"

struct distances;

/* Borrows the arcs and the sources. Refuses a working link whose weight is not positive. */
struct distances *distances_new(buftail_context *ctx, const buftail_model *model,
                                const struct arcs *arcs, const int *sources, int source_count);
void distances_free(struct distances *distances);

/* Writes the distance from sources[index] to each node, or INFINITY. Fastest for rising indexes. */
bool distances_from(buftail_context *ctx, struct distances *distances, int index, double *row);

#endif
