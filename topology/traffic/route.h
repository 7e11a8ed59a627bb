/* Routes as users write them: "New York > Chicago > Denver". */
#ifndef TOPOLOGY_TRAFFIC_ROUTE_H
#define TOPOLOGY_TRAFFIC_ROUTE_H

#include "support/words.h"
#include "topology/model.h"

/* Sets the class's route, kept in the model's arena, and its source and target. Unknown and
 * repeated nodes are errors; network_build checks that the route follows links. */
bool parse_route(buftail_context *ctx, buftail_model *model, const char *text, struct origin where,
                 struct traffic_class *routed);

/* The route that was parsed last. Tables list routes in order, so the next mostly starts alike, and
 * those nodes need no look-up. A zeroed one is empty. */
struct last_route {
    char *text;
    size_t *next_steps; /* where the text goes on after each node's arrow */
    const int *nodes;
    int arrow_count;
    size_t text_room, step_room;
};

/* parse_route for many routes in one model, whose nodes do not change meanwhile. */
bool parse_next_route(buftail_context *ctx, buftail_model *model, const char *text,
                      struct origin where, struct last_route *last, struct traffic_class *routed);
void last_route_free(struct last_route *last);

/* model_find_node for part of a text, which may have spaces around it. */
int find_route_node(buftail_context *ctx, buftail_model *model, struct span name,
                    struct origin where);

#endif
