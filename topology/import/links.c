/* A document's edges, as links. */
#include "topology/import/importer.h"
#include "topology/import/rates.h"
#include "topology/size_limits.h"

#include <math.h>
#include <string.h>

struct skipped_edges {
    struct finding loops, to_classes, idle;
};

/* Edges go by id alone. The node is NONE for a class. */
static bool find_end(const struct importer *importer, const char *id, struct origin where,
                     int *node) {
    int element = name_index_find(&importer->elements, id, strlen(id));
    if (element != NONE) {
        *node = importer->node_of_element[element];
        return true;
    }
    struct span trimmed = span_trim(span_of(id));
    int meant = model_match_node(importer->model, trimmed.text, trimmed.length);
    if (meant != NONE)
        return fail_at(importer->ctx, where,
                       "this edge ends at '%s', which is no node's id; did you mean '%s'?", id,
                       importer->model->nodes[meant].id);
    return fail_at(importer->ctx, where,
                   "this edge ends at the undeclared node '%s'; add a node with that id, or "
                   "remove the edge",
                   id);
}

static const char *find_kept(const struct link *link, const struct values *values,
                             const char *name) {
    int index = values_find(values, name);
    return index == NONE ? NULL : link->attributes[index].value;
}

static bool read_ordinal(buftail_context *ctx, const struct values *values, struct link *link) {
    int index = values_find(values, "buftail_parallel");
    double ordinal = 0;
    if (index != NONE && (parse_quantity(values->items[index].value, QUANTITY_NUMBER, &ordinal) ||
                          ordinal < 1 || ordinal > MOST_LINKS || ordinal != floor(ordinal)))
        return values_fail(ctx, values, index, "not the number of a parallel link",
                           "give a whole number from 1, or remove it");
    link->least_ordinal = (int)ordinal;
    return true;
}

static bool is_in_service(const struct importer *importer, const struct values *values,
                          const struct link *link, struct finding *idle) {
    const struct node *from = &importer->model->nodes[link->from],
                      *to = &importer->model->nodes[link->to];
    const struct attribute *marking = idle_marking(importer, values->items, values->count);
    marking = marking ? marking : importer->idle_markings[link->from];
    marking = marking ? marking : importer->idle_markings[link->to];
    if (marking) {
        finding_add(idle, link->origin);
        name_list_add(&idle->examples, "'%s' to '%s' (%s %s)", from->name, to->name, marking->name,
                      marking->value);
    }
    return !marking;
}

static bool import_link(struct importer *importer, const struct element *edge,
                        struct skipped_edges *skipped) {
    buftail_context *ctx = importer->ctx;
    struct link link = {.directed = edge->directed, .origin = {importer->model->path, edge->line}};
    if (!find_end(importer, edge->source, link.origin, &link.from) ||
        !find_end(importer, edge->target, link.origin, &link.to))
        return false;
    bool to_class = link.from == NONE || link.to == NONE;
    if (to_class || link.from == link.to) {
        finding_add(to_class ? &skipped->to_classes : &skipped->loops, link.origin);
        return true;
    }
    const struct values *values = element_values(&importer->document, DOMAIN_EDGE, edge);
    if (values && !is_in_service(importer, values, &link, &skipped->idle))
        return true;
    if (!values || !read_link_quantities(importer, values, &link) ||
        !read_ordinal(ctx, values, &link) ||
        !values_keep(ctx, importer->model, values, &link.attributes, &link.attribute_count))
        return false;
    link.srlg = find_kept(&link, values, "srlg");
    return read_members(importer, values, &link) &&
           read_link_rates(ctx, importer->model, &importer->request->rates, values, &link) &&
           model_append_link(ctx, importer->model, &link);
}

static void report_skipped(buftail_context *ctx, const struct finding *found, const char *kind) {
    if (found->count)
        warn_at(ctx, found->first, "ignored %d edge%s %s", found->count,
                found->count == 1 ? "" : "s", kind);
}

bool import_links(struct importer *importer) {
    struct skipped_edges skipped = {0};
    const buftail_model *model = importer->model;
    const struct attribute **markings = importer->idle_markings = arena_allocate(
        importer->ctx, &importer->document.arena, (size_t)model->node_count, sizeof(void *));
    if (!markings)
        return false;
    for (int n = 0; n < model->node_count; n++)
        markings[n] =
            idle_marking(importer, model->nodes[n].attributes, model->nodes[n].attribute_count);
    for (int i = 0; i < importer->document.edges.count; i++)
        if (!import_link(importer, &importer->document.edges.items[i], &skipped))
            return false;
    report_skipped(importer->ctx, &skipped.loops, "from a node to itself");
    report_skipped(importer->ctx, &skipped.to_classes,
                   "to a traffic class, which is no part of the topology");
    if (skipped.idle.count)
        warn_at(importer->ctx, skipped.idle.first,
                "left out %d link%s not in service, or at a node that is not: %s; change that "
                "attribute to count one",
                skipped.idle.count, skipped.idle.count == 1 ? " that is" : "s that are",
                name_list_text(&skipped.idle.examples, "and"));
    report_speed_findings(importer);
    return settle_directions(importer) && merge_bundles(importer) &&
           read_risk_groups(importer->ctx, importer->model, importer->request);
}
