/* What the files of incremental routing share. Arcs are numbered as in struct arcs. */
#ifndef TOPOLOGY_REROUTING_STATE_H
#define TOPOLOGY_REROUTING_STATE_H

#include "support/containers/node_heap.h"
#include "topology/rerouting/rerouting.h"
#include "topology/routing/arcs.h"
#include "topology/routing/path_graph.h"

/* A class, among those of its target. */
struct routed_demand {
    double load;
    int source, profile, traffic;
    bool has_route; /* an explicit one, which no failure in the base has cut */
    bool has_sources;
};

/* An arc as seen from one of its ends. */
struct neighbour {
    int node, arc;
};

/* What changes can alter. */
struct arc_states {
    double *weights; /* INFINITY for a failed arc */
    bool *failed, *node_failed;
    int *members; /* that work, for each queue and the one past the last */
};

struct base_routing {
    struct arena arena;
    const struct network *network;
    const buftail_model *model;
    const struct class_profiles *profiles;
    struct arcs arcs;
    struct arc_states states;
    struct neighbour *ins;  /* in the order of the arcs, so from arcs.first[n] */
    struct neighbour *outs; /* of node n: outs[first_out[n] .. first_out[n + 1]) */
    int *first_out;
    int *direction_arcs; /* NONE for the way back of a directed link */
    /* NONE where there is no queue. All links that lack a capacity share one past the last. */
    int *arc_queues, *node_queues;
    /* The demands to node n, by profile: demands[first_demand[n] .. first_demand[n + 1]). */
    struct routed_demand *demands;
    int *first_demand;
    int *targets, target_count;
    double **distances; /* to each target node from every node; NULL for other nodes */
    /* The demands whose route takes some parallel arcs, filed under its first arc. */
    int *route_users, *first_route_user;
    struct queue_loads *loads;
};

/* The shortest paths from some sources to one target. */
struct next_hops {
    int *order, count; /* the nodes passed, each before those that it leads to */
    /* The next hops of node n, once passed: hops[first_out[n] .. first_out[n] + hop_counts[n]). */
    struct neighbour *hops;
    int *hop_counts;
    int *waiting; /* 0 between uses */
    bool *passed;
    int *list, *cursor; /* scratch for each node */
};

enum route_fate { ROUTE_UNTOUCHED, ROUTE_REDONE, ROUTE_CUT };

struct rerouting {
    buftail_context *ctx;
    struct arena arena;
    const struct base_routing *base;
    struct arc_states states;
    int *changed_arcs, changed_count;
    bool any_failure, applied;
    bool *arc_changed;
    struct load_table loads;
    /* Target n has new_distances[first_new[n] .. first_new[n + 1]), once applied. */
    struct node_distance *new_distances;
    size_t new_room, *first_new;
    unsigned char *fates; /* an enum route_fate for each demand; NULL if no class has a route */
    int *hit_routes, hit_count; /* the demands with another fate than untouched */
    size_t hit_room;
    bool *has_cut_route; /* for each node, as a target */
    int *unroutable, unroutable_count, rerouted_count;
    size_t unroutable_room;
    int64_t work;
    /* Scratch for one target: */
    double *row;
    bool *is_affected;
    int *affected, affected_count; /* the nodes whose distances or paths may have changed */
    int chosen_count;
    bool *is_upstream, any_diverted; /* after a repair, the nodes whose paths have changed */
    struct node_heap heap;
    const struct routed_demand **chosen;
    struct next_hops next;
    double *node_loads;
    uint64_t *node_counts;
};

/* Whether an arc of this weight lies on a shortest path, given the distances of its ends. */
static inline bool is_tight(double from, double weight, double to) {
    /* Without a branch, since the answer is hard to predict. */
    return (to < from) & (to + weight - from <= from * LENGTH_TOLERANCE);
}

static inline bool follows_route(const struct rerouting *rerouting,
                                 const struct routed_demand *demand) {
    return demand->has_route && rerouting->fates[demand - rerouting->base->demands] != ROUTE_CUT;
}

/* repair.c. Both fill rerouting->row. The second also lists the affected nodes, and returns false,
 * leaving the row alone, if the changes do not touch the target. */
void find_distances(struct rerouting *rerouting, int target);
bool repair_distances(struct rerouting *rerouting, int target);

/* next_hops.c: the paths of the chosen demands that have any. */
bool next_hops_init(buftail_context *ctx, struct arena *arena, const struct base_routing *base,
                    struct next_hops *next);
void gather_next_hops(struct rerouting *rerouting, int target, const double *row,
                      const double *weights);

/* Where traffic is booked: in the load table with a sign, or scaled and in `inputs`. */
struct booking {
    const int *members; /* of each queue; only a bundle's first is booked, with its share */
    struct load_table *table;
    int sign;
    const double *scales;
    double *inputs;
    int queue_count; /* of those two */
};

/* Returns the load that goes on. */
static inline double book(const struct booking *booking, int queue, struct counted_load passing) {
    if (queue == NONE)
        return passing.load;
    int members = booking->members[queue];
    double own = members > 1 ? passing.load / members : passing.load;
    if (booking->table) {
        load_table_add(booking->table, queue,
                       (struct counted_load){booking->sign * own,
                                             (uint64_t)booking->sign * passing.count,
                                             passing.profile});
        return passing.load;
    }
    if (queue == booking->queue_count)
        return passing.load;
    booking->inputs[queue] += own;
    return passing.load * booking->scales[queue];
}

/* spread.c: books the chosen demands along the gathered next hops. */
void spread_demands(struct rerouting *rerouting, int target, const struct booking *booking);

/* routes.c: explicit routes, over the arcs that have not failed. */
bool index_routes(buftail_context *ctx, struct base_routing *base);
bool route_is_whole(const struct base_routing *base, const struct routed_demand *demand,
                    const bool *failed);
void book_route(const struct base_routing *base, const struct routed_demand *demand,
                const struct arc_states *states, const struct booking *booking);

/* rerouting.c: routes every demand into a base without distances or loads. */
bool route_from_scratch(buftail_context *ctx, struct base_routing *base);

/* Chooses all of a target's demands that follow shortest paths, and gathers their next hops. */
void gather_target(struct rerouting *rerouting, int target, const double *row);

#endif
