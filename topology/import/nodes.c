/* A document's nodes, which are either nodes of the topology or traffic classes. */
#include "topology/import/importer.h"
#include "topology/import/rates.h"
#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In node_of_element. Edges never see it, since the id leads to the earlier element. */
enum { RESPELLED = NONE - 1 };

/* Ids such as "17" and "n3" are made by programs, and mean nothing to a reader. */
static bool is_serial(const char *id) {
    id += *id == 'n';
    return is_digit(*id) && id[strspn(id, "0123456789:n")] == '\0';
}

/* The Topology Zoo labels its unnamed junctions "None". */
static const char *find_label(const struct values *values, const char *id) {
    static const char *const names[] = {"label", "name", "desc"};
    for (size_t i = 0; i < COUNT_OF(names) - !is_serial(id); i++) {
        const char *label = values_text(values, names[i]);
        if (label && strcmp(label, "None") != 0 &&
            strnlen(label, MOST_NAME_BYTES + 1) <= MOST_NAME_BYTES)
            return label;
    }
    return NULL;
}

/* A copy in which each run of spaces and line breaks is one space. */
static const char *copy_as_line(buftail_context *ctx, struct arena *arena, const char *text) {
    char *line = arena_allocate(ctx, arena, strlen(text) + 1, 1);
    for (char *end = line; line && *text; end++) {
        const char *word = skip_spaces(text);
        *end = (char)(word > text ? ' ' : *text);
        text = word > text ? word : text + 1;
    }
    return line;
}

static double coordinate(const struct values *values, const char *names) {
    for (int i = 0; i < values->count; i++) {
        double number;
        if (span_is(span_of(values->items[i].name), names) &&
            !parse_quantity(values->items[i].value, QUANTITY_NUMBER, &number))
            return number;
    }
    return NAN;
}

static void read_position(const struct values *values, struct node *node) {
    double x = coordinate(values, "longitude|lon|lng|long");
    double y = coordinate(values, "latitude|lat");
    enum position_kind kind = POSITION_GEOGRAPHIC;
    if (!(fabs(x) <= 360 && fabs(y) <= 90)) {
        x = coordinate(values, "x");
        y = coordinate(values, "y");
        kind = POSITION_DRAWING;
    }
    if (isfinite(x) && isfinite(y)) {
        node->position = kind;
        node->x = x;
        node->y = y;
    }
}

static bool read_node(struct importer *importer, const struct element *element,
                      const struct values *values, struct node *node) {
    buftail_context *ctx = importer->ctx;
    struct arena *arena = &importer->model->arena;
    const char *label = find_label(values, element->id);
    *node = (struct node){.id = arena_text(ctx, arena, element->id, strlen(element->id)),
                          .label = label ? copy_as_line(ctx, arena, label) : NULL,
                          .origin = values->origin};
    read_position(values, node);
    return keep_going(ctx) && read_node_quantities(importer, values, node) &&
           read_node_rate(ctx, values, node) &&
           values_keep(ctx, importer->model, values, &node->attributes, &node->attribute_count);
}

static bool index_element(struct importer *importer, int index) {
    const struct element *elements = importer->document.nodes.items;
    int *place = name_index_place(importer->ctx, &importer->elements, elements[index].id);
    if (place && *place != NONE && strcmp(elements[*place].id, elements[index].id) != 0) {
        finding_add(&importer->respelled,
                    document_origin(&importer->document, elements[index].line));
        name_list_add(&importer->respelled.examples, "'%s'", elements[index].id);
        importer->node_of_element[index] = RESPELLED;
        return true;
    }
    if (place && *place != NONE)
        return fail_at(importer->ctx,
                       ((struct origin){importer->model->path, elements[index].line}),
                       "the node id '%s' is already used on line %d; give each node its own",
                       elements[index].id, elements[*place].line);
    if (place)
        *place = index;
    return place != NULL;
}

/* A class whose route is missing or misspelt would otherwise vanish into the topology. */
static bool resembles_class(const struct values *values) {
    bool load = false;
    bool sessions = false;
    for (int i = 0; i < values->own_count; i++) {
        struct span name = span_of(values->items[i].name);
        if (span_is(name, "capacity"))
            return false;
        load |= span_is(name, "load|arrivals");
        sessions |= span_is(name, "rate|beta|alpha");
    }
    return load && sessions;
}

struct node_list {
    struct node *items;
    size_t room;
    int count;
    struct finding routeless;
};

static bool import_node(struct importer *importer, int index, struct node_list *nodes) {
    const struct element *element = &importer->document.nodes.items[index];
    const struct values *values = element_values(&importer->document, DOMAIN_NODE, element);
    if (!values || !index_element(importer, index))
        return false;
    if (importer->node_of_element[index] == RESPELLED)
        return true;
    if (fields_describe_class(values->items, values->count)) {
        importer->node_of_element[index] = NONE;
        importer->class_count++;
        return true;
    }
    if (resembles_class(values)) {
        finding_add(&nodes->routeless, values->origin);
        name_list_add(&nodes->routeless.examples, "'%s'", element->id);
    }
    importer->node_of_element[index] = nodes->count;
    return RESERVE(importer->ctx, nodes->items, nodes->room, nodes->count + 1) &&
           read_node(importer, element, values, &nodes->items[nodes->count++]);
}

bool import_nodes(struct importer *importer) {
    struct document *document = &importer->document;
    struct node_list nodes = {0};
    importer->elements.normalises = true;
    bool imported = ARENA_ARRAY(importer->ctx, &document->arena, importer->node_of_element,
                                document->nodes.count);
    for (int i = 0; imported && i < document->nodes.count; i++)
        imported = import_node(importer, i, &nodes);
    imported =
        imported && append_named_nodes(importer->ctx, importer->model, nodes.items, nodes.count);
    if (imported && nodes.routeless.count)
        warn_at(importer->ctx, nodes.routeless.first,
                "not read as traffic, for want of a route or of a source and a target: %s",
                name_list_text(&nodes.routeless.examples, "and"));
    if (imported && importer->respelled.count)
        warn_at(importer->ctx, importer->respelled.first,
                "read as the earlier node whose id differs only in how Unicode encodes it, and "
                "whose attributes count: %s",
                name_list_text(&importer->respelled.examples, "and"));
    free(nodes.items);
    return imported;
}

/* The id names a class that has no other name. It takes the room left after the values. */
static bool import_class(struct importer *importer, struct traffic_builder *builder,
                         const struct element *element) {
    const struct values *values = element_values(&importer->document, DOMAIN_NODE, element);
    if (!values)
        return false;
    int count = values->count;
    if (values_find(values, "id") == NONE)
        values->items[count++] = (struct attribute){"id", "string", element->id};
    return traffic_add_fields(builder, values->items, count, values->origin);
}

bool import_classes(struct importer *importer, struct traffic_builder *builder) {
    traffic_allow_bare(builder, importer->is_saved_model);
    for (int i = 0; i < importer->document.nodes.count; i++)
        if (importer->node_of_element[i] == NONE &&
            !import_class(importer, builder, &importer->document.nodes.items[i]))
            return false;
    traffic_allow_bare(builder, false);
    return true;
}
