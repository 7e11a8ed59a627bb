/* Links that are listed from both ends, as in a list of interfaces or of neighbours. Taken as links
 * that work both ways, they would have twice their capacity. */
#include "support/containers/child_index.h"
#include "topology/import/importer.h"

/* How many links lead from one node to another. */
struct pair_counts {
    struct child_index index;
    int *counts;
};

/* In a graph, a pair of nodes must have as many edges one way as the other. */
static bool has_opposite(const struct pair_counts *pairs, const struct link *link, bool is_table) {
    int forth = child_index_find(&pairs->index, link->from, link->to);
    int back = child_index_find(&pairs->index, link->to, link->from);
    return back != NONE && (is_table || pairs->counts[back] == pairs->counts[forth]);
}

/* A graph's few opposite edges are parallel links, and an edge without one still works both ways.
 */
static void pair_up(struct importer *importer, const struct pair_counts *pairs) {
    buftail_model *model = importer->model;
    bool is_table = importer->document.directions == DIRECTIONS_OPEN;
    struct finding opposed = {0};
    for (int l = 0; l < model->link_count; l++)
        if (has_opposite(pairs, &model->links[l], is_table))
            finding_add(&opposed, model->links[l].origin);
    bool one_way = 2 * opposed.count > model->link_count;
    for (int l = 0; one_way && l < model->link_count; l++)
        model->links[l].directed = is_table || has_opposite(pairs, &model->links[l], false);
    if (is_table && opposed.count)
        warn_at(importer->ctx, opposed.first,
                "%d of the %d rows have another the opposite way, so each row is read as %s; a "
                "column 'directed' with true or false settles it",
                opposed.count, model->link_count,
                one_way ? "one direction of a link" : "a link of its own that works both ways");
    else if (one_way)
        warn_at(importer->ctx, opposed.first,
                "%d of the %d edges have another the opposite way, so each of them is read as one "
                "direction of a link; if they are parallel links, give --undirected",
                opposed.count, model->link_count);
}

static bool drop_directions(buftail_context *ctx, buftail_model *model) {
    struct child_index seen = {0};
    struct finding doubled = {0};
    for (int l = 0; l < model->link_count; l++) {
        struct link *link = &model->links[l];
        if (!link->directed)
            continue;
        link->directed = false;
        if (child_index_add(ctx, &seen, link->from, link->to) == NONE)
            break;
        if (child_index_find(&seen, link->to, link->from) != NONE)
            finding_add(&doubled, link->origin);
    }
    child_index_free(&seen);
    if (doubled.count)
        warn_at(ctx, doubled.first,
                "%d directed edge%s an opposite one, and --undirected makes them parallel links; "
                "leave it out if each pair is one link",
                doubled.count, doubled.count == 1 ? " has" : "s have");
    return keep_going(ctx);
}

bool settle_directions(struct importer *importer) {
    buftail_model *model = importer->model;
    if (importer->request->undirected)
        return drop_directions(importer->ctx, model);
    if (importer->document.directions == DIRECTIONS_STATED || importer->is_saved_model ||
        model_has_directed_link(model))
        return true;
    struct pair_counts pairs = {.counts = NULL};
    bool counted =
        ARENA_ARRAY(importer->ctx, &importer->document.arena, pairs.counts, model->link_count);
    for (int l = 0; counted && l < model->link_count; l++) {
        int pair =
            child_index_add(importer->ctx, &pairs.index, model->links[l].from, model->links[l].to);
        counted = pair != NONE;
        if (counted)
            pairs.counts[pair]++;
    }
    if (counted)
        pair_up(importer, &pairs);
    child_index_free(&pairs.index);
    return counted;
}
