/* The distances to one target after some arcs have changed, in the manner of Ramalingam and Reps,
 * "An incremental algorithm for a generalization of the shortest-path problem".
 *
 * A node keeps its shortest paths unless an old one takes an arc that grew longer, or a new one
 * takes an arc that grew shorter. Only the first kind can move away, so they alone start afresh. */
#include "topology/rerouting/state.h"

#include <math.h>
#include <string.h>

static void relax(struct rerouting *rerouting, int node, double distance) {
    if (distance < rerouting->row[node]) {
        rerouting->row[node] = distance;
        node_heap_push(&rerouting->heap, node, distance);
    }
}

/* Dijkstra's algorithm backwards, from the nodes in the heap. */
static void settle(struct rerouting *rerouting) {
    const struct base_routing *base = rerouting->base;
    while (rerouting->heap.count > 0) {
        struct node_distance nearest = node_heap_pop(&rerouting->heap);
        if (nearest.distance > rerouting->row[nearest.node])
            continue;
        int first = base->arcs.first[nearest.node], end = base->arcs.first[nearest.node + 1];
        for (int a = first; a < end; a++)
            relax(rerouting, base->ins[a].node, nearest.distance + rerouting->states.weights[a]);
        rerouting->work += 4 + end - first;
    }
}

void find_distances(struct rerouting *rerouting, int target) {
    for (int n = 0; n < rerouting->base->model->node_count; n++)
        rerouting->row[n] = INFINITY;
    if (!rerouting->states.node_failed[target])
        relax(rerouting, target, 0);
    settle(rerouting);
}

static void affect(struct rerouting *rerouting, int node) {
    if (!rerouting->is_affected[node]) {
        rerouting->is_affected[node] = true;
        rerouting->affected[rerouting->affected_count++] = node;
    }
}

/* Affects every node with a shortest path through this one. */
static void affect_upstream(struct rerouting *rerouting, int start, const double *row,
                            const double *weights) {
    const struct base_routing *base = rerouting->base;
    int *stack = rerouting->next.list, depth = 0;
    if (!rerouting->is_upstream[start])
        stack[depth++] = start;
    rerouting->is_upstream[start] = true;
    while (depth > 0) {
        int node = stack[--depth];
        affect(rerouting, node);
        for (int a = base->arcs.first[node]; a < base->arcs.first[node + 1]; a++) {
            int from = base->ins[a].node;
            if (!rerouting->is_upstream[from] && is_tight(row[from], weights[a], row[node])) {
                rerouting->is_upstream[from] = true;
                stack[depth++] = from;
            }
        }
        rerouting->work += base->arcs.first[node + 1] - base->arcs.first[node];
    }
}

static void forget_upstream(struct rerouting *rerouting) {
    for (int i = 0; i < rerouting->affected_count; i++)
        rerouting->is_upstream[rerouting->affected[i]] = false;
}

static void restart(struct rerouting *rerouting, int node) {
    const struct base_routing *base = rerouting->base;
    double least = INFINITY;
    for (int i = base->first_out[node]; i < base->first_out[node + 1]; i++) {
        struct neighbour out = base->outs[i];
        double distance = rerouting->row[out.node] + rerouting->states.weights[out.arc];
        least = distance < least ? distance : least;
    }
    rerouting->work += base->first_out[node + 1] - base->first_out[node];
    relax(rerouting, node, least);
}

static bool grew_shorter(const struct rerouting *rerouting, int arc) {
    return rerouting->states.weights[arc] < rerouting->base->states.weights[arc];
}

/* Says whether any of the arcs that grew shorter is now worth taking. */
static bool affect_old_paths(struct rerouting *rerouting, const double *old) {
    const struct base_routing *base = rerouting->base;
    bool any_shortcut = false;
    for (int i = 0; i < rerouting->changed_count; i++) {
        int a = rerouting->changed_arcs[i];
        const struct arc *arc = &base->arcs.items[a];
        if (grew_shorter(rerouting, a))
            any_shortcut |= is_tight(old[arc->from], rerouting->states.weights[a], old[arc->to]);
        else if (is_tight(old[arc->from], base->states.weights[a], old[arc->to]))
            affect_upstream(rerouting, arc->from, old, base->states.weights);
    }
    rerouting->work += rerouting->changed_count;
    forget_upstream(rerouting);
    return any_shortcut;
}

static void affect_new_paths(struct rerouting *rerouting) {
    const double *row = rerouting->row, *weights = rerouting->states.weights;
    for (int i = 0; i < rerouting->changed_count; i++) {
        int a = rerouting->changed_arcs[i];
        const struct arc *arc = &rerouting->base->arcs.items[a];
        if (grew_shorter(rerouting, a) && is_tight(row[arc->from], weights[a], row[arc->to]))
            affect_upstream(rerouting, arc->from, row, weights);
    }
    forget_upstream(rerouting);
}

static bool keeps_next_hops(struct rerouting *rerouting, int node, const double *old) {
    const struct base_routing *base = rerouting->base;
    const double *row = rerouting->row;
    bool differ = false;
    for (int i = base->first_out[node]; i < base->first_out[node + 1]; i++) {
        struct neighbour out = base->outs[i];
        differ |= is_tight(old[node], base->states.weights[out.arc], old[out.node]) !=
                  is_tight(row[node], rerouting->states.weights[out.arc], row[out.node]);
    }
    rerouting->work += base->first_out[node + 1] - base->first_out[node];
    return !differ;
}

/* A path may change its length and stay the same. Traffic moves only if it meets a node with other
 * next hops than before, and every such node is among the affected. */
static void mark_diverted(struct rerouting *rerouting, const double *old) {
    for (int i = 0, count = rerouting->affected_count; i < count; i++) {
        int node = rerouting->affected[i];
        if (!rerouting->is_upstream[node] && !keeps_next_hops(rerouting, node, old)) {
            affect_upstream(rerouting, node, old, rerouting->base->states.weights);
            rerouting->any_diverted = true;
        }
    }
}

bool repair_distances(struct rerouting *rerouting, int target) {
    const struct base_routing *base = rerouting->base;
    const double *old = base->distances[target];
    int node_count = base->model->node_count;
    forget_upstream(rerouting);
    rerouting->any_diverted = false;
    while (rerouting->affected_count > 0)
        rerouting->is_affected[rerouting->affected[--rerouting->affected_count]] = false;
    if (rerouting->states.node_failed[target]) {
        for (int n = 0; n < node_count; n++) {
            affect(rerouting, n);
            rerouting->is_upstream[n] = rerouting->any_diverted = true;
        }
        find_distances(rerouting, target);
        return true;
    }
    if (!affect_old_paths(rerouting, old) && rerouting->affected_count == 0)
        return false;
    memcpy(rerouting->row, old, (size_t)node_count * sizeof *old);
    for (int i = 0; i < rerouting->affected_count; i++)
        rerouting->row[rerouting->affected[i]] = INFINITY;
    for (int i = 0; i < rerouting->affected_count; i++)
        restart(rerouting, rerouting->affected[i]);
    for (int i = 0; i < rerouting->changed_count; i++) {
        int a = rerouting->changed_arcs[i];
        const struct arc *arc = &base->arcs.items[a];
        if (grew_shorter(rerouting, a))
            relax(rerouting, arc->from, rerouting->row[arc->to] + rerouting->states.weights[a]);
    }
    settle(rerouting);
    affect_new_paths(rerouting);
    mark_diverted(rerouting, old);
    return true;
}
