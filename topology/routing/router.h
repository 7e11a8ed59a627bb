/* The state that the steps of network_build share. */
#ifndef TOPOLOGY_ROUTING_ROUTER_H
#define TOPOLOGY_ROUTING_ROUTER_H

#include "topology/network.h"
#include "topology/routing/arcs.h"

enum routing_plan { PLAN_EXPLICIT, PLAN_SHORTEST, PLAN_REROUTED, PLAN_UNROUTABLE };

/* One path of a class. It takes the share 1 / ways of the traffic, where `ways` is the product of
 * the numbers of choices along it. */
struct path {
    int last_hop;
    double ways;
};

struct router {
    buftail_context *ctx;
    const buftail_model *model;
    struct network *network;
    unsigned flags;
    struct arena scratch;
    struct arcs arcs;
    unsigned char *plans;                /* an enum routing_plan for each class */
    int *node_queues, *direction_queues; /* NONE where there is no queue */
    struct path *paths;                  /* of the class being routed */
    size_t path_room, hop_room, flow_room;
    double planned_paths;
    int dealt_count, first_dealt; /* classes whose sources were dealt among several paths */
};

/* The steps, in order. */
bool add_queues(struct router *router);
bool plan_routes(struct router *router);
bool route_shortest_paths(struct router *router);
bool route_explicitly(struct router *router);
bool sort_flows(struct router *router);
bool add_stages(struct router *router);

/* Makes room for more hops, unless that would pass the limit. */
bool reserve_hops(struct router *router, size_t more);
bool fail_too_many_hops(struct router *router);

/* Needs room from reserve_hops. */
static inline int append_hop(struct network *network, int parent, int node, int link) {
    network->hops[network->hop_count] = (struct hop){parent, node, link};
    return network->hop_count++;
}

/* Shares a class among router->paths[0 .. path_count). */
bool add_flows(struct router *router, int traffic, int path_count);

#endif
