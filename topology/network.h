/* A routed model: queues, and the flows through them.
 *
 * Routes that start alike share their start, in two forests. The forest of hops gives each flow's
 * nodes and links; the forest of stages gives its queues. All-pairs traffic then takes about one
 * hop and one stage for each path, however long the paths are. The rules are in docs/networks.md,
 * "Routing". */
#ifndef TOPOLOGY_NETWORK_H
#define TOPOLOGY_NETWORK_H

#include "topology/model.h"

/* Queues depend on the topology alone, so failures change neither their order nor their names.
 *
 * Each member of a bundle is a queue with its own capacity and load. The first has the link's name
 * and stands for all in results. The others follow all named queues, and are the ones that fail. */
struct queue {
    const char *name;
    double capacity; /* finite and positive */
    double buffer;
    double load;            /* mean offered load, unscaled */
    int node;               /* the node that it is, or whose output port it is */
    int link;               /* NONE for a node's own queue */
    int far_node;           /* where the link leads; NONE for a node's own queue */
    int members;            /* that work in its bundle; otherwise 1 */
    int second_member;      /* of a bundle's first: the others are consecutive from there */
    bool hash_is_partial;   /* see routing/lanes.h */
    bool failed;            /* carries nothing; reports leave it out */
    bool buffer_is_missing; /* rather than unlimited by choice */
};

/* Arrival at a node. A route's first hop has neither parent nor link. */
struct hop {
    int parent, node, link;
};

/* A visit to a queue after a given sequence of queues. No two stages have the same parent and
 * queue, and a parent comes before its children. */
struct stage {
    int parent; /* NONE where the traffic enters the network */
    int queue;
    double load; /* mean load of all flows that make this visit, unscaled */
};

/* The part of a class on one path, and one member of each bundle: "class n" of the equations. */
struct flow {
    int traffic;     /* index of its class */
    int last_hop;    /* follow the parents for the route, backwards */
    int last_stage;  /* likewise for the queues; NONE if it meets none */
    int64_t sources; /* the class's sources that use this path; 0 if it has no such count */
    double load;
};

struct network {
    struct arena arena;
    const buftail_model *model; /* borrowed, unless it lies in model_arena */
    struct arena model_arena;
    struct queue *queues;
    struct hop *hops;
    struct stage *stages;
    struct flow *flows; /* in the order of their classes */
    int queue_count, hop_count, stage_count, flow_count;
    int named_count; /* the queues that results list, which come first */
    /* The stages of queue q, rising: queue_stages[queue_first[q] .. queue_first[q + 1]). */
    int *queue_first, *queue_stages;
    int *link_ordinals; /* as in the names of queues: two for each link, the way back second */
    /* Classes that failures left without a path, and explicit routes moved to shortest paths. */
    int *unroutable, *rerouted;
    int unroutable_count, rerouted_count;
};

enum network_flags {
    /* List classes without a path, and move explicit routes that lost a link, rather than fail. */
    NETWORK_SURVIVE_FAILURES = 1,
    /* Accept a model without queues, capacities or traffic. */
    NETWORK_INCOMPLETE = 2
};

/* Routes every class around failed nodes and links. Safe in worker threads. */
struct network *network_build(buftail_context *ctx, const buftail_model *model, unsigned flags);
void network_free(struct network *network);

/* Whether results list the queue. */
static inline bool is_reported(const struct network *network, int queue) {
    return queue < network->named_count && !network->queues[queue].failed;
}

/* The queue of a bundle's member, counted from 0, given that of its first. */
static inline int member_queue(const struct network *network, int first, int member) {
    return member == 0 ? first : network->queues[first].second_member + member - 1;
}

/* The queue with this name, whose nodes may go by name or id. Otherwise NONE, and an error that
 * offers candidates. */
int network_find_queue(buftail_context *ctx, const struct network *network, const char *name);

/* These write a flow's nodes or queues in order and return how many. A route has at most
 * node_count nodes and queue_count queues. */
int flow_nodes(const struct network *network, int flow, int *nodes);
int flow_queues(const struct network *network, int flow, int *queues);

/* The first flow of this class, or of the next class that has one. */
static inline int class_first_flow(const struct network *network, int traffic) {
    int low = 0, high = network->flow_count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (network->flows[middle].traffic < traffic)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline const struct traffic_class *flow_class(const struct network *network, int flow) {
    return &network->model->classes[network->flows[flow].traffic];
}

#endif
