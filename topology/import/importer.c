#include "topology/import/importer.h"

#include "support/input.h"
#include "topology/gravity.h"
#include "topology/session_rates.h"
#include "topology/time/history_classes.h"
#include "topology/time/history_read.h"
#include "topology/traffic/listed.h"

#include <math.h>
#include <string.h>

/* The version of the attributes that buftail writes into GraphML. */
enum { KNOWN_FORMAT = 1 };

static bool check_format(struct importer *importer) {
    const struct values *values =
        element_values(&importer->document, DOMAIN_GRAPH, &importer->document.graph);
    int index = values ? values_find(values, "buftail_format") : NONE;
    const char *creator = values ? values_text(values, "Creator") : NULL;
    importer->is_from_zoo = creator && strstr(creator, "Topology Zoo");
    if (index == NONE)
        return values != NULL;
    double format;
    importer->is_saved_model = true;
    return (!parse_quantity(values->items[index].value, QUANTITY_NUMBER, &format) &&
            format <= KNOWN_FORMAT) ||
           values_fail(importer->ctx, values, index, "a later buftail wrote this file",
                       "upgrade to read it");
}

/* The graph's own data give its title, and the settings of a model that buftail wrote. */
static bool import_graph(struct importer *importer) {
    static const char *const titles[] = {"label", "name", "title", "Network"};
    buftail_context *ctx = importer->ctx;
    buftail_model *model = importer->model;
    const struct values *values =
        element_values(&importer->document, DOMAIN_GRAPH, &importer->document.graph);
    if (!values)
        return false;
    for (size_t i = 0; i < COUNT_OF(titles) && !model->title; i++) {
        const char *title = values_text(values, titles[i]);
        model->title = title ? arena_text(ctx, &model->arena, title, strlen(title)) : NULL;
    }
    const char *routing = values_text(values, "buftail_routing");
    enum routing_choice choice = importer->request->routing;
    model->single_path = choice == ROUTING_SINGLE ||
                         (choice == ROUTING_AS_SAVED && routing && strcmp(routing, "single") == 0);
    const char *gravity = values_text(values, "buftail_gravity");
    double utilisation;
    if (gravity && importer->class_count && !parse_quantity(gravity, QUANTITY_NUMBER, &utilisation))
        model->gravity = isfinite(utilisation) ? fmax(utilisation, 0) : 0;
    return keep_going(ctx);
}

/* As when labels count from 1 and ids from 0. */
static void warn_of_shadowed_ids(buftail_context *ctx, const buftail_model *model) {
    for (int n = 0; n < model->node_count; n++) {
        const struct node *node = &model->nodes[n];
        const struct node *named =
            &model->nodes[model_match_node(model, node->id, strlen(node->id))];
        if (named != node) {
            warn_at(ctx, named->origin,
                    "'%s' is the label of this node and the id of the node '%s'; in traffic and "
                    "options, labels count before ids",
                    node->id, node->name);
            return;
        }
    }
}

/* The readings are all the traffic there was. A table of classes is what is to come on top. */
static bool add_traffic_over_time(struct importer *importer, struct traffic_builder *builder) {
    const struct model_request *request = importer->request;
    if (!isnan(request->gravity))
        return fail(importer->ctx, BUFTAIL_BAD_USAGE,
                    "--gravity makes up demand where there is no traffic data; give either it or "
                    "the readings");
    if (importer->class_count || importer->document.demands.count)
        warn_at(importer->ctx, (struct origin){.file = importer->model->path},
                "the file's own traffic gives way to the readings");
    if (request->traffic_path)
        warn_user(importer->ctx, "the traffic of %s is added to the readings, as a steady load",
                  input_name(request->traffic_path));
    return add_history_classes(builder) &&
           (!request->traffic_path || traffic_add_file(builder, request->traffic_path));
}

static bool add_traffic(struct importer *importer, struct traffic_builder *builder) {
    buftail_context *ctx = importer->ctx;
    buftail_model *model = importer->model;
    const struct model_request *request = importer->request;
    const char *table = request->traffic_path;
    const struct document *document = &importer->document;
    if (document->demands.count && !table && isnan(request->gravity))
        return import_classes(importer, builder) && traffic_add_listed(builder, document);
    if (document->demands.count)
        warn_at(ctx, document_origin(document, 0), "the file's own demands give way to %s",
                table ? input_name(table) : "--gravity");
    if (!isnan(request->gravity)) {
        if (importer->class_count)
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "%s holds its own traffic, so there is no demand to make up; leave out "
                        "--gravity",
                        model->path);
        return add_gravity_demand_among(ctx, model, builder, request->gravity,
                                        request->gravity_nodes);
    }
    if (table || importer->class_count)
        warn_of_shadowed_ids(ctx, model);
    if (table && importer->class_count)
        warn_at(ctx, (struct origin){.file = model->path},
                "the file holds traffic of its own, and that of %s is added to it",
                input_name(table));
    return import_classes(importer, builder) && (!table || traffic_add_file(builder, table));
}

bool import_document(struct importer *importer) {
    buftail_context *ctx = importer->ctx;
    const struct model_request *request = importer->request;
    if (!check_format(importer) || !choose_attributes(importer) || !import_nodes(importer) ||
        !import_links(importer) || !settle_weights(importer) || !drain_routers(importer) ||
        !import_graph(importer) || !history_read(ctx, importer->model, &request->history))
        return false;
    struct traffic_builder *builder = traffic_builder_open(ctx, importer->model, &request->traffic);
    bool added = builder && (importer->model->history ? add_traffic_over_time
                                                      : add_traffic)(importer, builder);
    traffic_builder_close(builder);
    return added && (isnan(request->cap_rates) ||
                     cap_session_rates(ctx, importer->model, request->cap_rates, 0));
}
