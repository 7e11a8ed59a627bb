/* The directions of a model's links, listed by the node where they arrive. */
#ifndef TOPOLOGY_ROUTING_ARCS_H
#define TOPOLOGY_ROUTING_ARCS_H

#include "topology/model.h"

struct arc {
    int from, to, link;
    int from_rank; /* of its start among the nodes in order of name */
    bool failed;   /* the link or one of its ends */
    double capacity, weight;
};

/* The arcs into node n are items[first[n] .. first[n + 1]), in an order that does not depend on the
 * order of the input: by the name of their start, then working ones and large ones first. */
struct arcs {
    struct arc *items;
    int *first;
    int *rank; /* for each node */
    int count;
    bool any_parallel, any_failed;
};

bool arcs_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                struct arcs *arcs);

/* The parallel arcs from one node to another. */
struct parallel_arcs {
    const struct arc *first; /* NULL if there is none, failed or not */
    int working;             /* these come first */
};

struct parallel_arcs arcs_between(const struct arcs *arcs, int from, int to);

/* Numbers the directions of all links from 0 to 2 * link_count - 1. */
static inline int direction_index(const buftail_model *model, int link, int to) {
    return 2 * link + (model->links[link].to != to);
}

#endif
