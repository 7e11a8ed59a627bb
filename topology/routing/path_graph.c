#include "topology/routing/path_graph.h"

#include "topology/size_limits.h"

#include <math.h>

bool path_graph_init(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                     const struct arcs *arcs, struct path_graph *graph) {
    int nodes = model->node_count;
    if (!ARENA_ARRAY(ctx, arena, graph->distance, nodes) ||
        !ARENA_ARRAY(ctx, arena, graph->steps, arcs->count) ||
        !ARENA_ARRAY(ctx, arena, graph->end, nodes) ||
        !ARENA_ARRAY(ctx, arena, graph->gathered, nodes) ||
        !ARENA_ARRAY(ctx, arena, graph->next_step, nodes) ||
        !ARENA_ARRAY(ctx, arena, graph->stack, nodes) ||
        !ARENA_ARRAY(ctx, arena, graph->path_count, nodes))
        return false;
    for (int n = 0; n < nodes; n++)
        graph->next_step[n] = NONE;
    graph->first = arcs->first;
    graph->gathered_count = 0;
    return true;
}

static bool is_shortest(const struct path_graph *graph, const struct arc *arc) {
    double before = graph->distance[arc->from];
    double after = graph->distance[arc->to];
    return !arc->failed && before < after &&
           before + arc->weight - after <= after * LENGTH_TOLERANCE;
}

bool path_graph_select_node(buftail_context *ctx, const buftail_model *model,
                            const struct arcs *arcs, struct path_graph *graph, int node) {
    int first = arcs->first[node], end = first;
    graph->end[node] = first;
    if (graph->distance[node] == 0 || isinf(graph->distance[node]))
        return true;
    for (int a = first; a < arcs->first[node + 1]; a++) {
        const struct arc *arc = &arcs->items[a];
        if (is_shortest(graph, arc) && !(model->single_path && end > first))
            graph->steps[end++] = (struct last_step){arc->from, arc->link};
    }
    graph->end[node] = end;
    return end > first ||
           fail_at(ctx, model->nodes[node].origin,
                   "a link into '%s' has a weight that rounding loses beside a path length "
                   "of %g; use weights that differ less",
                   model->nodes[node].name, graph->distance[node]);
}

bool path_graph_select(buftail_context *ctx, const buftail_model *model, const struct arcs *arcs,
                       struct path_graph *graph) {
    for (int n = 0; n < model->node_count; n++)
        if (!path_graph_select_node(ctx, model, arcs, graph, n))
            return false;
    return true;
}

/* Depth first, backwards from the target. A node is listed once all its ways in are done. */
void path_graph_gather(struct path_graph *graph, int target) {
    if (graph->next_step[target] != NONE)
        return;
    int depth = 0;
    graph->stack[depth++] = target;
    graph->next_step[target] = graph->first[target];
    while (depth > 0) {
        int node = graph->stack[depth - 1];
        if (graph->next_step[node] == graph->end[node]) {
            graph->gathered[graph->gathered_count++] = node;
            depth--;
            continue;
        }
        int from = graph->steps[graph->next_step[node]++].from;
        if (graph->next_step[from] == NONE) {
            graph->next_step[from] = graph->first[from];
            graph->stack[depth++] = from;
        }
    }
}

void path_graph_forget(struct path_graph *graph) {
    while (graph->gathered_count > 0)
        graph->next_step[graph->gathered[--graph->gathered_count]] = NONE;
}

double path_graph_count(struct path_graph *graph) {
    double total = 0;
    for (int i = 0; i < graph->gathered_count; i++) {
        int node = graph->gathered[i];
        double count = graph->distance[node] == 0;
        for (int s = graph->first[node]; s < graph->end[node]; s++)
            count += graph->path_count[graph->steps[s].from];
        graph->path_count[node] = count;
        total += count;
    }
    return total;
}

bool check_path_total(buftail_context *ctx, const buftail_model *model, double total) {
    return total <= MOST_PATHS ||
           fail_at(ctx, (struct origin){.file = model->path},
                   "the traffic has more than %d equal-cost paths; use --routing single, or link "
                   "weights with fewer ties",
                   MOST_PATHS);
}
