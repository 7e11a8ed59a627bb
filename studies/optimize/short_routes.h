/* The loop-free routes with the fewest hops, by igraph's k shortest paths. */
#ifndef STUDIES_OPTIMIZE_SHORT_ROUTES_H
#define STUDIES_OPTIMIZE_SHORT_ROUTES_H

#include "topology/model.h"

/* The links that a new route may use: not those with an infinite weight, nor those whose capacity
 * is missing where others have one. */
struct route_graph;

struct route_graph *route_graph_new(buftail_context *ctx, const buftail_model *model);
void route_graph_free(struct route_graph *graph);

/* For each of up to `most` routes of at most `most_nodes` nodes, shortest first, appends a copy of
 * the class that follows it to `scratch`. The routes are kept in that model's arena. */
bool add_short_routes(buftail_context *ctx, const struct route_graph *graph,
                      const struct traffic_class *traffic, int most, int most_nodes,
                      buftail_model *scratch);

#endif
