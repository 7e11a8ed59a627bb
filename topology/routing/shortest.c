/* Classes that follow shortest paths, and split evenly at each node among its next hops.
 *
 * The classes of one source share one tree of hops. A first pass only counts, so that too many
 * paths are refused before any is stored. It keeps the distances of the nodes that the paths pass,
 * so that each source is searched once. */
#include "support/containers/node_heap.h"
#include "topology/routing/distances.h"
#include "topology/routing/path_graph.h"
#include "topology/routing/router.h"
#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>

struct shortest {
    struct router *router;
    struct distances *distances;
    struct path_graph graph;
    int *sources, source_count;
    int *first_class, *next_class; /* the classes of each node as a source, as linked lists */
    double hop_count, hop_total;   /* of the current source, and of all */
    /* Source i passes the nodes passed[first_passed[i] .. first_passed[i + 1]). */
    struct node_distance *passed;
    size_t passed_room, *first_passed;
    /* For each node, from the current source: */
    int *first_hop; /* its paths end in consecutive hops */
    int *choices;   /* its next hops towards the current target */
};

static bool list_sources(struct shortest *state) {
    struct router *router = state->router;
    const buftail_model *model = router->model;
    if (!ARENA_ARRAY(router->ctx, &router->scratch, state->sources, model->node_count) ||
        !ARENA_ARRAY(router->ctx, &router->scratch, state->first_class, model->node_count) ||
        !ARENA_ARRAY(router->ctx, &router->scratch, state->next_class, model->class_count))
        return false;
    for (int n = 0; n < model->node_count; n++)
        state->first_class[n] = NONE;
    for (int c = model->class_count - 1; c >= 0; c--)
        if (router->plans[c] != PLAN_EXPLICIT) {
            state->next_class[c] = state->first_class[model->classes[c].source];
            state->first_class[model->classes[c].source] = c;
        }
    for (int n = 0; n < model->node_count; n++)
        if (state->first_class[n] != NONE)
            state->sources[state->source_count++] = n;
    return true;
}

static bool give_up_class(struct router *router, int traffic) {
    const buftail_model *model = router->model;
    const struct traffic_class *lost = &model->classes[traffic];
    router->plans[traffic] = PLAN_UNROUTABLE;
    if (router->flags & NETWORK_SURVIVE_FAILURES)
        return true;
    bool directed = model_has_directed_link(model);
    return fail_at(router->ctx, lost->origin,
                   "class '%s' has no path from '%s' to '%s'; add the missing links%s, or remove "
                   "the class",
                   lost->name, model->nodes[lost->source].name, model->nodes[lost->target].name,
                   directed ? ", use --undirected if links work both ways" : "");
}

/* Gathers the nodes that a source's classes pass, and counts the paths to each. */
static bool gather_source(struct shortest *state, int source) {
    struct router *router = state->router;
    const buftail_model *model = router->model;
    struct path_graph *graph = &state->graph;
    path_graph_forget(graph);
    for (int c = state->first_class[source]; c != NONE; c = state->next_class[c]) {
        int target = model->classes[c].target;
        if (isfinite(graph->distance[target]) && !model->nodes[target].failed)
            path_graph_gather(graph, target);
        else if (!give_up_class(router, c))
            return false;
    }
    state->hop_count = path_graph_count(graph);
    return true;
}

/* The search goes no further than the source's farthest target. */
static bool search_source(struct shortest *state, int source) {
    struct router *router = state->router;
    const buftail_model *model = router->model;
    distances_start(state->distances, source, state->graph.distance);
    for (int c = state->first_class[source]; c != NONE; c = state->next_class[c])
        distances_reach(state->distances, model->classes[c].target);
    const int *settled;
    int count = distances_settled(state->distances, &settled);
    for (int i = 0; i < count; i++)
        if (!path_graph_select_node(router->ctx, model, &router->arcs, &state->graph, settled[i]))
            return false;
    return keep_going(router->ctx) && gather_source(state, source);
}

static bool keep_distances(struct shortest *state, int index) {
    const struct path_graph *graph = &state->graph;
    size_t end = state->first_passed[index];
    if (!RESERVE(state->router->ctx, state->passed, state->passed_room,
                 end + (size_t)graph->gathered_count))
        return false;
    for (int i = 0; i < graph->gathered_count; i++)
        state->passed[end++] =
            (struct node_distance){graph->distance[graph->gathered[i]], graph->gathered[i]};
    state->first_passed[index + 1] = end;
    return true;
}

static bool recall_source(struct shortest *state, int index) {
    struct router *router = state->router;
    size_t first = state->first_passed[index], end = state->first_passed[index + 1];
    for (int n = 0; n < router->model->node_count; n++)
        state->graph.distance[n] = INFINITY;
    for (size_t i = first; i < end; i++)
        state->graph.distance[state->passed[i].node] = state->passed[i].distance;
    for (size_t i = first; i < end; i++)
        if (!path_graph_select_node(router->ctx, router->model, &router->arcs, &state->graph,
                                    state->passed[i].node))
            return false;
    return gather_source(state, state->sources[index]);
}

static bool count_source(struct shortest *state, int source) {
    struct router *router = state->router;
    for (int c = state->first_class[source]; c != NONE; c = state->next_class[c]) {
        const struct traffic_class *routed = &router->model->classes[c];
        if (router->plans[c] != PLAN_UNROUTABLE)
            router->planned_paths += state->graph.path_count[routed->target];
    }
    state->hop_total += state->hop_count;
    return check_path_total(router->ctx, router->model, router->planned_paths) &&
           (state->hop_total <= MOST_HOPS || fail_too_many_hops(router));
}

static void add_hops(struct shortest *state, int source) {
    struct network *network = state->router->network;
    const struct path_graph *graph = &state->graph;
    for (int i = 0; i < graph->gathered_count; i++) {
        int node = graph->gathered[i];
        state->first_hop[node] = network->hop_count;
        if (node == source)
            append_hop(network, NONE, node, NONE);
        for (int s = graph->first[node]; s < graph->end[node]; s++) {
            struct last_step step = graph->steps[s];
            for (int p = 0; p < (int)graph->path_count[step.from]; p++)
                append_hop(network, state->first_hop[step.from] + p, node, step.link);
        }
    }
}

/* A node's next hops towards the target are its arcs to nodes that are on the way there. */
static void count_choices(struct shortest *state, int target) {
    struct path_graph *graph = &state->graph;
    path_graph_forget(graph);
    path_graph_gather(graph, target);
    for (int i = 0; i < graph->gathered_count; i++) {
        int node = graph->gathered[i];
        state->choices[node] = 0;
        for (int s = graph->first[node]; s < graph->end[node]; s++)
            state->choices[graph->steps[s].from]++;
    }
}

static double count_ways(const struct shortest *state, int last_hop) {
    const struct hop *hops = state->router->network->hops;
    double ways = 1;
    for (int h = hops[last_hop].parent; h != NONE; h = hops[h].parent)
        ways *= state->choices[hops[h].node];
    return ways;
}

/* Fills router->paths. */
static bool list_paths(struct shortest *state, int target) {
    struct router *router = state->router;
    int count = (int)state->graph.path_count[target];
    if (!RESERVE(router->ctx, router->paths, router->path_room, count))
        return false;
    if (count > 1)
        count_choices(state, target);
    for (int p = 0; p < count; p++) {
        int last_hop = state->first_hop[target] + p;
        router->paths[p] = (struct path){last_hop, count > 1 ? count_ways(state, last_hop) : 1};
    }
    return keep_going(router->ctx);
}

static bool route_source(struct shortest *state, int source) {
    struct router *router = state->router;
    add_hops(state, source);
    int listed = NONE;
    for (int c = state->first_class[source]; c != NONE; c = state->next_class[c]) {
        int target = router->model->classes[c].target;
        if (router->plans[c] == PLAN_UNROUTABLE)
            continue;
        if (target != listed && !list_paths(state, target))
            return false;
        listed = target;
        if (!add_flows(router, c, (int)state->graph.path_count[target]))
            return false;
    }
    return true;
}

static bool route_sources(struct shortest *state) {
    struct router *router = state->router;
    for (int i = 0; i < state->source_count; i++)
        if (!search_source(state, state->sources[i]) || !count_source(state, state->sources[i]) ||
            !keep_distances(state, i))
            return false;
    if (!reserve_hops(router, (size_t)state->hop_total) ||
        !RESERVE(router->ctx, router->network->flows, router->flow_room, router->planned_paths))
        return false;
    for (int i = 0; i < state->source_count; i++)
        if (!recall_source(state, i) || !route_source(state, state->sources[i]))
            return false;
    return true;
}

bool route_shortest_paths(struct router *router) {
    buftail_context *ctx = router->ctx;
    const buftail_model *model = router->model;
    struct shortest state = {.router = router};
    if (!list_sources(&state))
        return false;
    if (state.source_count == 0)
        return true;
    if (!path_graph_init(ctx, &router->scratch, model, &router->arcs, &state.graph) ||
        !ARENA_ARRAY(ctx, &router->scratch, state.first_hop, model->node_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, state.first_passed, state.source_count + 1) ||
        !ARENA_ARRAY(ctx, &router->scratch, state.choices, model->node_count))
        return false;
    state.distances = distances_new(ctx, model, &router->arcs, state.sources, state.source_count);
    bool routed = state.distances && route_sources(&state);
    distances_free(state.distances);
    free(state.passed);
    return routed;
}
