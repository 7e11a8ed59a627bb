#include "topology/routing/arcs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct named_node {
    const char *name;
    int node;
};

static int compare_names(const void *first, const void *second) {
    const struct named_node *a = first;
    const struct named_node *b = second;
    return strcmp(a->name, b->name);
}

static bool rank_nodes(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       struct arcs *arcs) {
    struct named_node *sorted;
    if (!ARENA_ARRAY(ctx, arena, sorted, model->node_count) ||
        !ARENA_ARRAY(ctx, arena, arcs->rank, model->node_count))
        return false;
    for (int n = 0; n < model->node_count; n++)
        sorted[n] = (struct named_node){model->nodes[n].name, n};
    qsort(sorted, (size_t)model->node_count, sizeof *sorted, compare_names);
    for (int i = 0; i < model->node_count; i++)
        arcs->rank[sorted[i].node] = i;
    return true;
}

static int compare_arcs(const void *first, const void *second) {
    const struct arc *a = first;
    const struct arc *b = second;
    if (a->to != b->to)
        return a->to - b->to;
    if (a->from_rank != b->from_rank)
        return a->from_rank - b->from_rank;
    if (a->failed != b->failed)
        return a->failed ? 1 : -1;
    if (a->capacity != b->capacity)
        return a->capacity > b->capacity ? -1 : 1;
    if (a->weight != b->weight)
        return a->weight < b->weight ? -1 : 1;
    return a->link - b->link;
}

static void add_arc(const buftail_model *model, struct arcs *arcs, int index, int from, int to) {
    const struct link *link = &model->links[index];
    bool failed = link->failed || model->nodes[from].failed || model->nodes[to].failed;
    arcs->items[arcs->count++] = (struct arc){
        .from = from,
        .to = to,
        .link = index,
        .from_rank = arcs->rank[from],
        .failed = failed,
        .capacity = isnan(link->capacity) ? 0 : link->capacity,
        .weight = link->weight,
    };
    arcs->first[to + 1]++;
    arcs->any_failed |= failed;
}

bool arcs_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                struct arcs *arcs) {
    *arcs = (struct arcs){0};
    if (!rank_nodes(ctx, arena, model, arcs) ||
        !ARENA_ARRAY(ctx, arena, arcs->items, 2 * model->link_count) ||
        !ARENA_ARRAY(ctx, arena, arcs->first, model->node_count + 1))
        return false;
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        add_arc(model, arcs, l, link->from, link->to);
        if (!link->directed)
            add_arc(model, arcs, l, link->to, link->from);
    }
    for (int n = 0; n < model->node_count; n++)
        arcs->first[n + 1] += arcs->first[n];
    qsort(arcs->items, (size_t)arcs->count, sizeof *arcs->items, compare_arcs);
    for (int a = 1; a < arcs->count; a++)
        arcs->any_parallel |= arcs->items[a - 1].from == arcs->items[a].from &&
                              arcs->items[a - 1].to == arcs->items[a].to;
    return true;
}

struct parallel_arcs arcs_between(const struct arcs *arcs, int from, int to) {
    int low = arcs->first[to];
    int end = arcs->first[to + 1];
    for (int high = end; low < high;) {
        int middle = low + (high - low) / 2;
        if (arcs->items[middle].from_rank < arcs->rank[from])
            low = middle + 1;
        else
            high = middle;
    }
    if (low == end || arcs->items[low].from != from)
        return (struct parallel_arcs){0};
    int last = low;
    while (last < end && arcs->items[last].from == from && !arcs->items[last].failed)
        last++;
    return (struct parallel_arcs){&arcs->items[low], last - low};
}
