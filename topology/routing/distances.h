/* Shortest distances along the working links, by Dijkstra's algorithm. igraph's own cannot stop at
 * a target, nor run in several threads. */
#ifndef TOPOLOGY_ROUTING_DISTANCES_H
#define TOPOLOGY_ROUTING_DISTANCES_H

#include "topology/routing/arcs.h"

struct distances;

/* Refuses a working link whose weight is not positive. */
struct distances *distances_new(buftail_context *ctx, const buftail_model *model,
                                const struct arcs *arcs, const int *sources, int source_count);
void distances_free(struct distances *distances);

/* Writes the distance from sources[index] to each node, or INFINITY. */
bool distances_from(buftail_context *ctx, struct distances *distances, int index, double *row);

/* Starts a search that writes to the row, and goes only as far as distances_reach asks. */
void distances_start(struct distances *distances, int source, double *row);

/* Settles the target and every nearer node. The others may still be too far in the row. */
void distances_reach(struct distances *distances, int target);

/* The nodes whose distances are final, nearest first. Returns how many. */
int distances_settled(const struct distances *distances, const int **nodes);

#endif
