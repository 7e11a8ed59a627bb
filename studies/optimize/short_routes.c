#include "studies/optimize/short_routes.h"

#include "support/containers/child_index.h"
#include "support/guards/igraph_guard.h"

#include <math.h>
#include <stdlib.h>

struct route_graph {
    igraph_t graph;
};

/* A route is a sequence of nodes, so parallel links make one step. */
struct steps {
    struct child_index seen;
    igraph_integer_t *ends;
    int count;
};

static bool offer_step(buftail_context *ctx, struct steps *steps, int from, int to, bool usable) {
    int fresh = steps->seen.count;
    int first = child_index_add(ctx, &steps->seen, from, to);
    if (first == fresh && usable) {
        steps->ends[steps->count++] = from;
        steps->ends[steps->count++] = to;
    }
    return first != NONE;
}

static bool offer_link(buftail_context *ctx, struct steps *steps, const struct link *link,
                       bool usable) {
    return offer_step(ctx, steps, link->from, link->to, usable) &&
           (link->directed || offer_step(ctx, steps, link->to, link->from, usable));
}

/* A route spreads over parallel links, so one without a capacity bars the whole step. */
static bool list_steps(buftail_context *ctx, const buftail_model *model, struct steps *steps) {
    const struct link *end = model->links + model->link_count;
    bool any_capacity = false, listed = true;
    for (const struct link *link = model->links; link < end; link++)
        any_capacity |= isfinite(link->capacity);
    for (const struct link *link = model->links; listed && link < end; link++)
        if (any_capacity && isnan(link->capacity))
            listed = offer_link(ctx, steps, link, false);
    for (const struct link *link = model->links; listed && link < end; link++)
        if (!isinf(link->weight))
            listed = offer_link(ctx, steps, link, true);
    return listed;
}

static bool create_graph(buftail_context *ctx, const struct steps *steps, int node_count,
                         igraph_t *graph) {
    struct igraph_guard guard = igraph_guard_enter();
    igraph_vector_int_t ends;
    igraph_error_t code = igraph_vector_int_init_array(&ends, steps->ends, steps->count);
    if (code == IGRAPH_SUCCESS) {
        code = igraph_create(graph, &ends, node_count, IGRAPH_DIRECTED);
        igraph_vector_int_destroy(&ends);
    }
    igraph_guard_leave(guard);
    return igraph_succeeded(ctx, code, "listing links");
}

struct route_graph *route_graph_new(buftail_context *ctx, const buftail_model *model) {
    struct route_graph *graph = allocate(ctx, 1, sizeof *graph);
    struct steps steps = {.ends = allocate(ctx, 4 * (size_t)model->link_count, sizeof *steps.ends)};
    bool made = graph && steps.ends && list_steps(ctx, model, &steps) &&
                create_graph(ctx, &steps, model->node_count, &graph->graph);
    child_index_free(&steps.seen);
    free(steps.ends);
    if (made)
        return graph;
    free(graph);
    return NULL;
}

void route_graph_free(struct route_graph *graph) {
    if (!graph)
        return;
    struct igraph_guard guard = igraph_guard_enter();
    igraph_destroy(&graph->graph);
    igraph_guard_leave(guard);
    free(graph);
}

static bool add_route(buftail_context *ctx, const igraph_vector_int_t *path,
                      struct traffic_class routed, buftail_model *scratch) {
    int *route;
    routed.route_length = (int)igraph_vector_int_size(path);
    if (!ARENA_ARRAY(ctx, &scratch->arena, route, routed.route_length))
        return false;
    for (int i = 0; i < routed.route_length; i++)
        route[i] = (int)VECTOR(*path)[i];
    routed.route = route;
    return model_add_class(ctx, scratch, &routed);
}

bool add_short_routes(buftail_context *ctx, const struct route_graph *graph,
                      const struct traffic_class *traffic, int most, int most_nodes,
                      buftail_model *scratch) {
    if (traffic->source == traffic->target)
        return true;
    struct igraph_guard guard = igraph_guard_enter();
    igraph_vector_int_list_t paths;
    igraph_error_t code = igraph_vector_int_list_init(&paths, 0);
    if (code == IGRAPH_SUCCESS) {
        code = igraph_get_k_shortest_paths(&graph->graph, NULL, &paths, NULL, most, traffic->source,
                                           traffic->target, IGRAPH_OUT);
        for (int i = 0; code == IGRAPH_SUCCESS && i < igraph_vector_int_list_size(&paths); i++) {
            const igraph_vector_int_t *path = igraph_vector_int_list_get_ptr(&paths, i);
            if (igraph_vector_int_size(path) > most_nodes ||
                !add_route(ctx, path, *traffic, scratch))
                break;
        }
        igraph_vector_int_list_destroy(&paths);
    }
    igraph_guard_leave(guard);
    return igraph_succeeded(ctx, code, "finding other routes") && keep_going(ctx);
}
