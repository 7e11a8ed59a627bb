#include "topology/import/document.h"

#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LIST = 2000 };

struct document document_begin(buftail_context *ctx, struct arena *names, const char *file) {
    return (struct document){.keys = {.ctx = ctx, .names = names, .file = file}, .unit = BASE_UNIT};
}

void document_free(struct document *document) {
    keys_free(&document->keys);
    free(document->nodes.items);
    free(document->edges.items);
    free(document->demands.items);
    free(document->pending);
    arena_free(&document->arena);
}

const char *document_id(struct document *document, const char *id, const char *part,
                        const char *owner, int line) {
    buftail_context *ctx = document->keys.ctx;
    struct origin where = document_origin(document, line);
    if (!id || !*skip_spaces(id))
        fail_at(ctx, where, "this %s has no %s; give it one", owner, part);
    else if (strlen(id) > MOST_NAME_BYTES)
        fail_at(ctx, where, "the %s of this %s is longer than %d bytes; shorten it", part, owner,
                MOST_NAME_BYTES);
    else
        return arena_text(ctx, &document->arena, id, strlen(id));
    return NULL;
}

bool document_within_limit(const struct document *document, int line) {
    size_t elements = (size_t)document->nodes.count + (size_t)document->edges.count;
    return document->datum_total + elements * (size_t)document->keys.defaulted_count <=
               MOST_VALUES ||
           fail_at(document->keys.ctx, document_origin(document, line),
                   "more than %d attribute values, counting defaults; remove attributes that are "
                   "not needed, and put the traffic in a CSV file",
                   MOST_VALUES);
}

bool document_add_datum(struct document *document, struct datum datum, struct span text) {
    buftail_context *ctx = document->keys.ctx;
    text = span_trim(text);
    if (datum.key == NONE || text.length == 0)
        return datum.key != NONE;
    if (text.length > MOST_VALUE_BYTES)
        return fail_at(ctx, document_origin(document, datum.line),
                       "a value is longer than %d bytes; remove it", MOST_VALUE_BYTES);
    datum.value = arena_text(ctx, &document->arena, text.text, text.length);
    if (!datum.value ||
        !RESERVE(ctx, document->pending, document->pending_room, document->pending_count + 1))
        return false;
    document->pending[document->pending_count++] = datum;
    document->datum_total++;
    return document_within_limit(document, datum.line);
}

/* Each item copies the list, so a long one, such as a link's course on a map, ends early. */
static bool extend_list(struct document *document, struct datum *list, const char *item) {
    buftail_context *ctx = document->keys.ctx;
    if (strnlen(list->value, LONGEST_LIST) == LONGEST_LIST) {
        if (!document->keys.warned_long_list)
            warn_at(ctx, document_origin(document, list->line),
                    "the list '%s' is cut after %d bytes, as is any other",
                    keys_text(&document->keys, list->key), LONGEST_LIST);
        document->keys.warned_long_list = true;
        return true;
    }
    list->type = DATUM_STRING;
    list->value = arena_format(ctx, &document->arena, "%s,%s", list->value, item);
    document->datum_total += list->value ? 1 + strlen(list->value) / sizeof *list : 0;
    return list->value && document_within_limit(document, list->line);
}

bool document_add_value(struct document *document, const char *name, enum datum_type type,
                        const char *text, int line) {
    struct datum datum = {
        .key = keys_word(&document->keys, name, line), .line = line, .type = (unsigned char)type};
    struct datum *last =
        document->pending_count ? &document->pending[document->pending_count - 1] : NULL;
    if (last && last->key == datum.key && *skip_spaces(text))
        return extend_list(document, last, text);
    return document_add_datum(document, datum, span_of(text));
}

bool document_take_data(struct document *document, size_t start, struct element *element) {
    size_t count = document->pending_count - start;
    element->datum_count = (int)count;
    if (count == 0)
        return true;
    document->pending_count = start;
    element->data = arena_copy(document->keys.ctx, &document->arena, document->pending + start,
                               count, sizeof *element->data);
    return element->data != NULL;
}

bool document_append(struct document *document, struct element element, size_t start) {
    buftail_context *ctx = document->keys.ctx;
    struct element_list *list = element.id ? &document->nodes : &document->edges;
    struct origin where = document_origin(document, element.line);
    if (element.id && list->count == MOST_NODES + MOST_CLASSES)
        return fail_too_many(ctx, where, MOST_CLASSES, "class nodes");
    if (!element.id && list->count == MOST_LINKS)
        return fail_too_many(ctx, where, MOST_LINKS, "links");
    if (!document_take_data(document, start, &element) ||
        !RESERVE(ctx, list->items, list->room, list->count + 1))
        return false;
    list->items[list->count++] = element;
    return true;
}

bool document_add_node(struct document *document, const char *id, int line) {
    if (document->nodes.count == MOST_NODES)
        return fail_too_many(document->keys.ctx, document_origin(document, line), MOST_NODES,
                             "nodes");
    struct element node = {.id = document_id(document, id, "id", "node", line), .line = line};
    return node.id && document_append(document, node, 0);
}

bool document_add_edge(struct document *document, const char *source, const char *target,
                       bool directed, int line) {
    struct element edge = {.line = line, .directed = directed};
    edge.source = document_id(document, source, "source", "link", line);
    edge.target = document_id(document, target, "target", "link", line);
    return edge.source && edge.target && document_append(document, edge, 0);
}

bool document_add_demand(struct document *document, const char *source, const char *target,
                         const char *load, int line) {
    buftail_context *ctx = document->keys.ctx;
    struct demand_list *list = &document->demands;
    struct origin where = document_origin(document, line);
    struct listed_demand demand = {.line = line};
    if (list->count == MOST_CLASSES)
        return fail_too_many(ctx, where, MOST_CLASSES, "demands");
    demand.source = document_id(document, source, "source", "demand", line);
    demand.target = document_id(document, target, "target", "demand", line);
    if (!load || parse_quantity(load, QUANTITY_NUMBER, &demand.load) || demand.load < 0 ||
        isinf(demand.load))
        return fail_at(ctx, where, "the demand '%.200s' is not a number of 0 or more; correct it",
                       load ? load : "");
    if (!demand.source || !demand.target || !RESERVE(ctx, list->items, list->room, list->count + 1))
        return false;
    list->items[list->count++] = demand;
    return true;
}

/* Files put nodes of unknown position at 0, 0. */
bool document_add_position(struct document *document, const char *x, const char *y, int line) {
    if (!strpbrk(x, "123456789") && !strpbrk(y, "123456789"))
        return true;
    return document_add_value(document, "Longitude", DATUM_DOUBLE, x, line) &&
           document_add_value(document, "Latitude", DATUM_DOUBLE, y, line);
}

static bool exceeds(const struct datum *datum, int key, double limit) {
    double number;
    return datum->key == key && !parse_quantity(datum->value, QUANTITY_NUMBER, &number) &&
           fabs(number) > limit;
}

bool document_settle_positions(struct document *document) {
    struct keys *keys = &document->keys;
    int longitude = keys_word(keys, "Longitude", 0), latitude = keys_word(keys, "Latitude", 0);
    int x = keys_word(keys, "x", 0), y = keys_word(keys, "y", 0);
    const struct element *nodes = document->nodes.items;
    bool drawn = document->is_drawn;
    for (int n = 0; n < document->nodes.count; n++)
        for (int i = 0; i < nodes[n].datum_count; i++)
            drawn = drawn || exceeds(&nodes[n].data[i], longitude, 180) ||
                    exceeds(&nodes[n].data[i], latitude, 90);
    for (int n = 0; drawn && n < document->nodes.count; n++)
        for (int i = 0; i < nodes[n].datum_count; i++) {
            int *key = &nodes[n].data[i].key;
            if (*key == longitude || *key == latitude)
                *key = *key == longitude ? x : y;
        }
    return keep_going(keys->ctx);
}
