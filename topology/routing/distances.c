#include "topology/routing/distances.h"

#include "support/igraph_guard.h"

#include <math.h>
#include <stdlib.h>

/* The most distances held at once. */
enum { BATCH_ENTRIES = 1 << 20 };

struct distances {
    struct arena arena;
    int node_count, source_count, edge_count;
    igraph_integer_t *sources, *ends;
    double *weights;
    double *batch; /* a row for each source in [batch_start, batch_end) */
    int batch_start, batch_end, batch_room;
};

static bool add_edge(buftail_context *ctx, const buftail_model *model, struct distances *distances,
                     const struct arc *arc) {
    if (!(arc->weight > 0)) {
        const struct link *link = &model->links[arc->link];
        return fail_at(ctx, link->origin,
                       "the link '%s>%s' has the weight %g, but shortest paths need positive "
                       "weights; correct it, or use --weight-attr with another attribute or 'none'",
                       model->nodes[link->from].name, model->nodes[link->to].name, link->weight);
    }
    size_t edge = (size_t)distances->edge_count++;
    distances->ends[2 * edge] = arc->from;
    distances->ends[2 * edge + 1] = arc->to;
    distances->weights[edge] = arc->weight;
    return true;
}

static bool fill(buftail_context *ctx, const buftail_model *model, const struct arcs *arcs,
                 const int *sources, struct distances *distances) {
    struct arena *arena = &distances->arena;
    if (!ARENA_ARRAY(ctx, arena, distances->sources, distances->source_count) ||
        !ARENA_ARRAY(ctx, arena, distances->ends, 2 * arcs->count) ||
        !ARENA_ARRAY(ctx, arena, distances->weights, arcs->count) ||
        !ARENA_ARRAY(ctx, arena, distances->batch, distances->batch_room * model->node_count))
        return false;
    for (int i = 0; i < distances->source_count; i++)
        distances->sources[i] = sources[i];
    for (const struct arc *arc = arcs->items; arc < arcs->items + arcs->count; arc++)
        if (!arc->failed && arc->weight != INFINITY && !add_edge(ctx, model, distances, arc))
            return false;
    return true;
}

struct distances *distances_new(buftail_context *ctx, const buftail_model *model,
                                const struct arcs *arcs, const int *sources, int source_count) {
    struct distances *distances = allocate(ctx, 1, sizeof *distances);
    if (!distances)
        return NULL;
    int rows = BATCH_ENTRIES / model->node_count;
    distances->node_count = model->node_count;
    distances->source_count = source_count;
    distances->batch_room = rows < source_count ? rows : source_count;
    if (fill(ctx, model, arcs, sources, distances))
        return distances;
    distances_free(distances);
    return NULL;
}

void distances_free(struct distances *distances) {
    if (distances)
        arena_free(&distances->arena);
    free(distances);
}

static igraph_error_t search_graph(struct distances *distances, const igraph_t *graph) {
    igraph_vector_t weights = {0};
    igraph_vector_int_t sources = {0};
    igraph_matrix_t matrix;
    igraph_vector_view(&weights, distances->weights, distances->edge_count);
    igraph_vector_int_view(&sources, distances->sources + distances->batch_start,
                           distances->batch_end - distances->batch_start);
    igraph_error_t code = igraph_matrix_init(&matrix, 0, 0);
    if (code != IGRAPH_SUCCESS)
        return code;
    code = igraph_distances_dijkstra(graph, &matrix, igraph_vss_vector(&sources), igraph_vss_all(),
                                     &weights, IGRAPH_OUT);
    for (int n = 0; code == IGRAPH_SUCCESS && n < distances->node_count; n++)
        for (int row = 0; row < distances->batch_end - distances->batch_start; row++)
            distances->batch[row * distances->node_count + n] = MATRIX(matrix, row, n);
    igraph_matrix_destroy(&matrix);
    return code;
}

/* igraph 0.10 crashes if memory runs out in the middle of Dijkstra's algorithm, so first make sure
 * that there is more than its graph, lists and matrix will take. */
static bool check_headroom(buftail_context *ctx, const struct distances *distances) {
    size_t words = (size_t)distances->node_count * ((size_t)distances->batch_room + 32) +
                   (size_t)distances->edge_count * 16;
    void *headroom = allocate(ctx, words, sizeof(double));
    bool enough = headroom != NULL;
    free(headroom);
    return enough;
}

static bool find_batch(buftail_context *ctx, struct distances *distances, int start) {
    if (!check_headroom(ctx, distances))
        return false;
    int end = start + distances->batch_room;
    distances->batch_start = start;
    distances->batch_end = end < distances->source_count ? end : distances->source_count;
    struct igraph_guard guard = igraph_guard_enter();
    igraph_t graph;
    igraph_vector_int_t ends = {0};
    igraph_vector_int_view(&ends, distances->ends, 2 * (igraph_integer_t)distances->edge_count);
    igraph_error_t code = igraph_create(&graph, &ends, distances->node_count, IGRAPH_DIRECTED);
    if (code == IGRAPH_SUCCESS) {
        code = search_graph(distances, &graph);
        igraph_destroy(&graph);
    }
    igraph_guard_leave(guard);
    return igraph_succeeded(ctx, code, "finding shortest paths");
}

bool distances_from(buftail_context *ctx, struct distances *distances, int index, double *row) {
    bool held = index >= distances->batch_start && index < distances->batch_end;
    if (!keep_going(ctx) || (!held && !find_batch(ctx, distances, index)))
        return false;
    int offset = (index - distances->batch_start) * distances->node_count;
    for (int n = 0; n < distances->node_count; n++)
        row[n] = distances->batch[offset + n];
    return true;
}
