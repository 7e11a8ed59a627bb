/* NetworkX's node-link JSON: an object with "nodes", and "links" or "edges". topohub adds demands
 * as graph.demands[source][target]. */
#include "support/json_stream.h"
#include "topology/formats/readers.h"

#include <string.h>

enum { MOST_NESTING = 3 };

struct node_link {
    buftail_context *ctx;
    struct json_stream *stream;
    struct document *document;
    int line;
    bool directed, has_nodes, has_links, from_topohub, any_whole_id, any_named_end;
};

/* The text of anything but a list or an object; "" for null. */
static const char *scalar_text(const json_t *value, struct short_text *room) {
    if (json_is_string(value))
        return json_string_value(value);
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    room->text[0] = '\0';
    if (json_is_integer(value))
        snprintf(room->text, sizeof room->text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        *room = format_exact(json_real_value(value));
    return room->text;
}

/* A tuple, such as a grid's (0, 1), becomes "0,1". */
static const char *id_text(struct node_link *reader, const json_t *value, struct short_text *room) {
    enum { MOST_PARTS = 20 };
    if (!json_is_array(value) || json_array_size(value) > MOST_PARTS)
        return scalar_text(value, room);
    const char *text = "";
    for (size_t i = 0; text && i < json_array_size(value); i++)
        text = arena_format(reader->ctx, &reader->document->arena, "%s%s%s", text, i ? "," : "",
                            id_text(reader, json_array_get(value, i), room));
    return text ? text : "";
}

static enum datum_type type_of(const json_t *value) {
    if (json_is_number(value))
        return json_is_integer(value) ? DATUM_LONG : DATUM_DOUBLE;
    return json_is_boolean(value) ? DATUM_BOOLEAN : DATUM_STRING;
}

/* An object's members go by "object.member", and a list's items are joined by commas. */
static bool add_value(struct node_link *reader, const char *name, json_t *value, int depth) {
    struct short_text room;
    const char *key;
    json_t *member;
    bool added = document_add_value(reader->document, name, type_of(value),
                                    scalar_text(value, &room), reader->line);
    for (size_t i = 0; added && depth < MOST_NESTING && i < json_array_size(value); i++)
        added = add_value(reader, name, json_array_get(value, i), MOST_NESTING);
    json_object_foreach(value, key, member) {
        char inner[256];
        if (added && depth < MOST_NESTING &&
            snprintf(inner, sizeof inner, "%s.%s", name, key) < (int)sizeof inner)
            added = add_value(reader, inner, member, depth + 1);
    }
    return added;
}

static bool add_members(struct node_link *reader, json_t *object, const char *left_out) {
    const char *key;
    json_t *member;
    json_object_foreach(object, key, member) {
        if (!span_is(span_of(key), left_out) && !add_value(reader, key, member, 0))
            return false;
    }
    return true;
}

/* "pos" is degrees in topohub, and otherwise a drawing with y upwards. */
static bool add_position(struct node_link *reader, const json_t *node) {
    const json_t *pair = json_object_get(node, "pos");
    const json_t *x = json_array_get(pair, 0), *y = json_array_get(pair, 1);
    if (!json_is_number(x) || !json_is_number(y) || json_object_get(node, "x") ||
        json_object_get(node, "Longitude"))
        return true;
    struct short_text across = format_exact(json_number_value(x));
    if (reader->from_topohub)
        return document_add_position(reader->document, across.text,
                                     format_exact(json_number_value(y)).text, reader->line);
    return document_add_value(reader->document, "x", DATUM_DOUBLE, across.text, reader->line) &&
           document_add_value(reader->document, "y", DATUM_DOUBLE,
                              format_exact(-json_number_value(y)).text, reader->line);
}

static bool add_node(struct node_link *reader, json_t *node) {
    struct short_text room = format_exact(reader->document->nodes.count);
    const json_t *id = json_object_get(node, json_object_get(node, "id") ? "id" : "name");
    reader->any_whole_id = reader->any_whole_id || !id || json_is_number(id);
    return add_members(reader, node, "id|pos") && add_position(reader, node) &&
           document_add_node(reader->document, id ? id_text(reader, id, &room) : room.text,
                             reader->line);
}

/* containerlab's links have the ends "a" and "z", in later versions within "endpoints". */
static const json_t *lab_end(const json_t *link, const char *side) {
    const json_t *ends = json_object_get(link, "endpoints");
    return json_object_get(json_object_get(ends ? ends : link, side), "node");
}

static bool add_link(struct node_link *reader, json_t *link) {
    struct short_text rooms[2];
    bool usual = json_object_get(link, "source") != NULL;
    const json_t *source = json_object_get(link, usual ? "source" : "from");
    const json_t *target = json_object_get(link, usual ? "target" : "to");
    source = source ? source : lab_end(link, "a");
    target = target ? target : lab_end(link, "z");
    reader->any_named_end =
        reader->any_named_end || !json_is_integer(source) || !json_is_integer(target);
    return add_members(reader, link, usual ? "source|target" : "from|to") &&
           document_add_edge(reader->document, id_text(reader, source, &rooms[0]),
                             id_text(reader, target, &rooms[1]), false, reader->line);
}

static bool refuse(const struct node_link *reader, const char *expected) {
    return fail_at(reader->ctx, json_stream_origin(reader->stream), "expected %s; %s", expected,
                   json_stream_peek(reader->stream)
                       ? "export the network with NetworkX's node_link_data"
                       : "the file seems to be cut short");
}

static bool read_list(struct node_link *reader, bool (*add)(struct node_link *, json_t *)) {
    struct json_stream *stream = reader->stream;
    if (!json_stream_skip(stream, '['))
        return refuse(reader, "a list");
    if (json_stream_skip(stream, ']'))
        return true;
    do {
        if (json_stream_peek(stream) != '{')
            return refuse(reader, "an object for each node and link");
        reader->line = (int)json_stream_origin(stream).line;
        json_t *item = json_stream_take(stream);
        bool added = item && add(reader, item);
        json_decref(item);
        if (!added)
            return false;
    } while (json_stream_skip(stream, ','));
    return json_stream_skip(stream, ']') || refuse(reader, "',' or ']'");
}

/* containerlab keeps its nodes in an object, by name. */
static bool read_named_nodes(struct node_link *reader) {
    const char *name;
    json_t *node;
    reader->line = (int)json_stream_origin(reader->stream).line;
    json_t *nodes = json_stream_take(reader->stream);
    bool read = nodes != NULL;
    json_object_foreach(nodes, name, node) {
        read = read && add_members(reader, node, "id") &&
               document_add_node(reader->document, name, reader->line);
    }
    json_decref(nodes);
    return read;
}

static bool add_demands(struct node_link *reader, json_t *demands) {
    const char *source, *target;
    json_t *row, *load;
    bool is_matrix = !demands || json_is_object(demands);
    json_object_foreach(demands, source, row) {
        is_matrix = is_matrix && json_is_object(row);
        json_object_foreach(row, target, load) {
            struct short_text room;
            if (!json_is_null(load) && !document_add_demand(reader->document, source, target,
                                                            scalar_text(load, &room), reader->line))
                return false;
        }
    }
    if (!is_matrix)
        warn_at(reader->ctx, document_origin(reader->document, reader->line),
                "ignored demands that are not given as {source: {target: load}}");
    return true;
}

static bool read_member(struct node_link *reader, const char *key) {
    struct document *document = reader->document;
    if (strcmp(key, "nodes") == 0)
        return reader->has_nodes = json_stream_peek(reader->stream) == '{'
                                       ? read_named_nodes(reader)
                                       : read_list(reader, add_node);
    if (strcmp(key, "links") == 0 || strcmp(key, "edges") == 0)
        return reader->has_links = read_list(reader, add_link);
    if (strcmp(key, "elements") == 0 || strcmp(key, "adjacency") == 0)
        return fail_at(reader->ctx, document_origin(document, 0),
                       "this is %s JSON, which buftail does not read; export the network with "
                       "NetworkX's node_link_data, or as GraphML",
                       *key == 'e' ? "Cytoscape" : "NetworkX's adjacency");
    reader->line = (int)json_stream_origin(reader->stream).line;
    json_t *value = json_stream_take(reader->stream);
    bool read = value != NULL;
    if (read && strcmp(key, "directed") == 0)
        reader->directed = json_is_true(value) || json_integer_value(value) == 1;
    if (read && strcmp(key, "graph") == 0) {
        reader->from_topohub = json_object_get(value, "stats") != NULL;
        document->graph.line = reader->line;
        read = add_members(reader, value, "demands|stats") &&
               document_take_data(document, 0, &document->graph) &&
               add_demands(reader, json_object_get(value, "demands"));
    }
    json_decref(value);
    return read;
}

static bool read_object(struct node_link *reader) {
    struct json_stream *stream = reader->stream;
    if (!json_stream_skip(stream, '{'))
        return refuse(reader, "an object with \"nodes\" and \"links\"");
    while (json_stream_peek(stream) == '"') {
        json_t *key = json_stream_take(stream);
        bool read = key && (json_stream_skip(stream, ':') || refuse(reader, "':'")) &&
                    read_member(reader, json_string_value(key));
        json_decref(key);
        if (!read)
            return false;
        if (!json_stream_skip(stream, ','))
            break;
    }
    if (!json_stream_skip(stream, '}'))
        return refuse(reader, "',' or '}'");
    if (!reader->has_nodes || !reader->has_links)
        return fail_at(
            reader->ctx, document_origin(reader->document, 0),
            "this JSON is no node-link network, which has \"nodes\", and \"links\" or \"edges\"");
    return json_stream_peek(stream) ? refuse(reader, "the end of the file")
                                    : keep_going(reader->ctx);
}

/* D3 and early NetworkX give a link's ends by their place in the list of nodes. */
static const char *node_at(const struct document *document, const char *end) {
    double place;
    bool valid = !parse_quantity(end, QUANTITY_NUMBER, &place) && place >= 0 &&
                 place < document->nodes.count;
    return valid ? document->nodes.items[(int)place].id : end;
}

bool read_node_link(buftail_context *ctx, struct input *input, const struct model_request *request,
                    struct document *document) {
    struct node_link reader = {.ctx = ctx, .document = document};
    reader.stream = json_stream_open(ctx, input, request->traffic.tables.encoding);
    bool read = reader.stream && read_object(&reader);
    json_stream_close(reader.stream);
    for (int e = 0; read && e < document->edges.count; e++) {
        struct element *edge = &document->edges.items[e];
        edge->directed = reader.directed;
        if (!reader.any_whole_id && !reader.any_named_end) {
            edge->source = node_at(document, edge->source);
            edge->target = node_at(document, edge->target);
        }
    }
    document->demands.undirected = !reader.directed;
    return read && (!reader.from_topohub || document_settle_positions(document));
}
