#include "topology/traffic/listed.h"

#include "support/containers/child_index.h"
#include "topology/traffic/builder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct listed_ends {
    int source, target;
};

/* These formats give ids, which therefore count before labels. */
static int match_end(const buftail_model *model, const struct name_index *ids, const char *id) {
    int node = name_index_find(ids, id, strlen(id));
    return node != NONE ? node : model_match_node(model, id, strlen(id));
}

/* The whole number that the text is, or NONE. */
static int place_of(const char *text) {
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits < 9 && !text[digits] ? (int)strtol(text, NULL, 10) : NONE;
}

/* Where no id is a node's, and they run from 0, or from 1 to the last node, they are places in the
 * file. Returns the first node's number, or NONE. */
static int first_number(const buftail_model *model, const struct demand_list *demands,
                        const struct listed_ends *ends) {
    int least = model->node_count, most = 0;
    for (int d = 0; d < demands->count; d++) {
        int places[] = {place_of(demands->items[d].source), place_of(demands->items[d].target)};
        if (ends[d].source != NONE || ends[d].target != NONE)
            return NONE;
        for (int i = 0; i < 2; i++) {
            least = places[i] < least ? places[i] : least;
            most = places[i] > most ? places[i] : most;
        }
    }
    if (least == 0 && most < model->node_count)
        return 0;
    return least > 0 && most == model->node_count ? 1 : NONE;
}

static bool find_ends(const struct traffic_builder *builder, const struct document *document,
                      struct listed_ends *ends) {
    buftail_context *ctx = builder->ctx;
    const buftail_model *model = builder->model;
    const struct demand_list *demands = &document->demands;
    struct name_index ids = {0};
    for (int n = 0; n < model->node_count; n++) {
        int *place = name_index_place(ctx, &ids, model->nodes[n].id);
        if (place)
            *place = n;
    }
    for (int d = 0; d < demands->count; d++)
        ends[d] = (struct listed_ends){match_end(model, &ids, demands->items[d].source),
                                       match_end(model, &ids, demands->items[d].target)};
    name_index_free(&ids);
    int first = first_number(model, demands, ends);
    if (first != NONE)
        warn_at(ctx, document_origin(document, 0),
                "the demands number their nodes, but the network does not; %d is taken for its "
                "first node, '%s', and so on in order",
                first, model->nodes[0].name);
    for (int d = 0; d < demands->count && keep_going(ctx); d++) {
        const struct listed_demand *demand = &demands->items[d];
        if (first != NONE)
            ends[d] = (struct listed_ends){place_of(demand->source) - first,
                                           place_of(demand->target) - first};
        else if (ends[d].source == NONE || ends[d].target == NONE)
            model_find_node(ctx, model, ends[d].source == NONE ? demand->source : demand->target,
                            document_origin(document, demand->line));
    }
    return keep_going(ctx);
}

static bool has_opposite_demands(buftail_context *ctx, const struct listed_ends *ends, int count) {
    struct child_index pairs = {0};
    bool found = false;
    for (int d = 0; d < count && !found &&
                    child_index_add(ctx, &pairs, ends[d].source, ends[d].target) != NONE;
         d++)
        found = ends[d].source != ends[d].target &&
                child_index_find(&pairs, ends[d].target, ends[d].source) != NONE;
    child_index_free(&pairs);
    return found;
}

/* topohub lists each pair of an undirected graph once, and means both ways. In SNDlib that depends
 * on a separate model file. */
static bool goes_both_ways(const struct traffic_builder *builder, const struct document *document,
                           const struct listed_ends *ends) {
    const struct demand_list *demands = &document->demands;
    builder->model->used_options |= USED_DEMANDS;
    if (builder->request.direction != DIRECTION_AS_FILE)
        return builder->request.direction == DIRECTION_BOTH_WAYS;
    if (has_opposite_demands(builder->ctx, ends, demands->count))
        return false;
    if (demands->undirected)
        warn_at(builder->ctx, document_origin(document, 0),
                "the graph is undirected and lists each pair once, so each demand goes both ways; "
                "--demands one-way keeps it to one");
    else if (demands->count >= 3)
        warn_at(builder->ctx, document_origin(document, 0),
                "no demand has one in the opposite direction; if each is meant for both, give "
                "--demands both-ways");
    return demands->undirected;
}

static bool add_all(struct traffic_builder *builder, const struct document *document,
                    const struct listed_ends *ends) {
    bool both_ways = goes_both_ways(builder, document, ends);
    struct unit unit = builder->request.load_unit && !document->unit_is_stated ? builder->load_unit
                                                                               : document->unit;
    double scale = unit.factor * pow(10, unit.power);
    for (int d = 0; d < document->demands.count; d++) {
        struct class_fields fields =
            blank_fields(document_origin(document, document->demands.items[d].line));
        double load = fields.number[FIELD_LOAD] = scale * document->demands.items[d].load;
        if (ends[d].source == ends[d].target)
            builder_remark(builder, load > 0 ? DIAGONAL : ZERO_DEMAND, fields.where);
        else if (!check_fields(builder->ctx, &fields) ||
                 !traffic_add_demand(builder, ends[d].source, ends[d].target, load, fields.where) ||
                 (both_ways &&
                  !traffic_add_demand(builder, ends[d].target, ends[d].source, load, fields.where)))
            return false;
    }
    return keep_going(builder->ctx);
}

bool traffic_add_listed(struct traffic_builder *builder, const struct document *document) {
    struct listed_ends *ends =
        allocate(builder->ctx, (size_t)document->demands.count, sizeof *ends);
    traffic_allow_bare(builder, true);
    begin_combining(builder);
    bool added = ends && find_ends(builder, document, ends) && add_all(builder, document, ends) &&
                 add_combined(builder);
    traffic_allow_bare(builder, false);
    free(ends);
    return added;
}
