/* The arcs that lie on shortest paths from one source. They form no cycle. */
#ifndef TOPOLOGY_ROUTING_PATH_GRAPH_H
#define TOPOLOGY_ROUTING_PATH_GRAPH_H

#include "topology/routing/arcs.h"

/* Lengths within this relative distance are equal, so that 0.1 + 0.2 ties with 0.3. It is far above
 * the rounding of a sum of many weights, and far below a step of any real metric. */
#define LENGTH_TOLERANCE 1e-10

struct last_step {
    int from, link;
};

struct path_graph {
    double *distance; /* for each node; the caller fills it */
    /* The ways into node n are steps[first[n] .. end[n]), in the order of the arcs. */
    struct last_step *steps;
    const int *first;
    int *end;
    /* The nodes gathered so far, each after all that lead to it. */
    int *gathered, gathered_count;
    int *next_step; /* for each node: NONE until the gathering meets it */
    int *stack;
    double *path_count; /* for each gathered node */
};

bool path_graph_init(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                     const struct arcs *arcs, struct path_graph *graph);

/* Picks the arcs by the distances. With single-path routing, a node keeps only its first. */
bool path_graph_select(buftail_context *ctx, const buftail_model *model, const struct arcs *arcs,
                       struct path_graph *graph);

/* The same for the arcs into one node. Gathering needs that for every node on the way. */
bool path_graph_select_node(buftail_context *ctx, const buftail_model *model,
                            const struct arcs *arcs, struct path_graph *graph, int node);

/* Gathers the target and every node on the way to it. */
void path_graph_gather(struct path_graph *graph, int target);
void path_graph_forget(struct path_graph *graph);

/* Counts the paths to each gathered node, and returns their sum. */
double path_graph_count(struct path_graph *graph);

/* Refuses a number of paths that is past the limit. */
bool check_path_total(buftail_context *ctx, const buftail_model *model, double total);

#endif
