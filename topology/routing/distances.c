#include "topology/routing/distances.h"

#include "support/containers/node_heap.h"

#include <math.h>
#include <stdlib.h>

struct distances {
    struct arena arena;
    const int *sources;
    int node_count, settled_count;
    /* The working arcs out of node n, as weight and far end: ways[first[n] .. first[n + 1]). */
    struct node_distance *ways;
    int *first;
    struct node_heap heap;
    int *settled;
    double *row;
};

static bool is_usable(const struct arc *arc) { return !arc->failed && arc->weight != INFINITY; }

static bool check_weight(buftail_context *ctx, const buftail_model *model, const struct arc *arc) {
    const struct link *link = &model->links[arc->link];
    return arc->weight > 0 ||
           fail_at(ctx, link->origin,
                   "the link '%s>%s' has the weight %g, but shortest paths need positive "
                   "weights; correct it, or use --weight-attr with another attribute or 'none'",
                   model->nodes[link->from].name, model->nodes[link->to].name, link->weight);
}

static bool list_ways(buftail_context *ctx, const buftail_model *model, const struct arcs *arcs,
                      struct distances *distances) {
    const struct arc *end = arcs->items + arcs->count;
    for (const struct arc *arc = arcs->items; arc < end; arc++) {
        if (is_usable(arc) && !check_weight(ctx, model, arc))
            return false;
        distances->first[arc->from] += is_usable(arc);
    }
    for (int n = 0; n < model->node_count; n++)
        distances->first[n + 1] += distances->first[n];
    for (const struct arc *arc = arcs->items; arc < end; arc++)
        if (is_usable(arc))
            distances->ways[--distances->first[arc->from]] =
                (struct node_distance){arc->weight, arc->to};
    return true;
}

struct distances *distances_new(buftail_context *ctx, const buftail_model *model,
                                const struct arcs *arcs, const int *sources, int source_count) {
    struct distances *distances = allocate(ctx, 1, sizeof *distances);
    if (!distances)
        return NULL;
    struct arena *arena = &distances->arena;
    distances->node_count = model->node_count;
    distances->sources = arena_copy(ctx, arena, sources, (size_t)source_count, sizeof *sources);
    if (distances->sources && ARENA_ARRAY(ctx, arena, distances->ways, arcs->count) &&
        ARENA_ARRAY(ctx, arena, distances->first, model->node_count + 1) &&
        ARENA_ARRAY(ctx, arena, distances->heap.items, arcs->count + 1) &&
        ARENA_ARRAY(ctx, arena, distances->settled, model->node_count) &&
        list_ways(ctx, model, arcs, distances))
        return distances;
    distances_free(distances);
    return NULL;
}

void distances_free(struct distances *distances) {
    if (distances)
        arena_free(&distances->arena);
    free(distances);
}

void distances_start(struct distances *distances, int source, double *row) {
    for (int n = 0; n < distances->node_count; n++)
        row[n] = INFINITY;
    row[source] = 0;
    distances->row = row;
    distances->settled_count = distances->heap.count = 0;
    node_heap_push(&distances->heap, source, 0);
}

static void settle_nearest(struct distances *distances) {
    struct node_distance nearest = node_heap_pop(&distances->heap);
    double *row = distances->row;
    if (nearest.distance > row[nearest.node])
        return;
    distances->settled[distances->settled_count++] = nearest.node;
    const struct node_distance *end = distances->ways + distances->first[nearest.node + 1];
    for (const struct node_distance *way = distances->ways + distances->first[nearest.node];
         way < end; way++)
        if (nearest.distance + way->distance < row[way->node]) {
            row[way->node] = nearest.distance + way->distance;
            node_heap_push(&distances->heap, way->node, row[way->node]);
        }
}

void distances_reach(struct distances *distances, int target) {
    while (distances->heap.count > 0 && distances->heap.items[0].distance <= distances->row[target])
        settle_nearest(distances);
}

int distances_settled(const struct distances *distances, const int **nodes) {
    *nodes = distances->settled;
    return distances->settled_count;
}

bool distances_from(buftail_context *ctx, struct distances *distances, int index, double *row) {
    distances_start(distances, distances->sources[index], row);
    while (distances->heap.count > 0)
        settle_nearest(distances);
    return keep_going(ctx);
}
