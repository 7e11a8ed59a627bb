/* The structure of a GraphML file. Elements go by their local name, in any letter case. */
#include "topology/formats/graphml_parser.h"
#include "topology/formats/readers.h"
#include "topology/size_limits.h"
#include "topology/traffic/traffic.h"

#include <stdlib.h>
#include <string.h>

static bool fail_tag(const struct graphml_parser *parser, const char *message) {
    return fail_at(parser->ctx, parser_origin(parser, parser->top->line), "%s", message);
}

static bool skip_unknown(struct graphml_parser *parser, const struct xml_tag *tag) {
    if (!tag->prefixed && !parser->warned_unknown) {
        warn_at(parser->ctx, parser_origin(parser, tag->line),
                "<%s> has no meaning here in GraphML; such elements are ignored", tag->name);
        parser->warned_unknown = true;
    }
    return true;
}

/* Leaves *directed as it is when the attribute is absent. */
static bool read_direction(const struct graphml_parser *parser, const struct xml_tag *tag,
                           const char *name, const char *advice, bool *directed) {
    const char *text = xml_value(tag, name);
    struct span word = span_trim(span_of(text ? text : ""));
    if (word.length == 0)
        return true;
    *directed = span_is(word, "directed|true|1");
    return *directed || span_is(word, "undirected|false|0") ||
           fail_at(parser->ctx, parser_origin(parser, tag->line), "%s=\"%s\": write %s", name, text,
                   advice);
}

static bool open_graph(struct graphml_parser *parser, const struct xml_tag *tag,
                       enum frame_kind kind) {
    parser->top->kind = kind;
    return read_direction(parser, tag, "edgedefault", "directed or undirected",
                          &parser->top->directed);
}

/* An id counts before a number, so a later graph may displace the one read so far. */
static bool open_top_graph(struct graphml_parser *parser, const struct xml_tag *tag) {
    const char *choice = parser->choice;
    const char *id = xml_value(tag, "id");
    int number = parser->graphs.count + 1;
    if (id && *id)
        name_list_add(&parser->graphs, "'%s' (line %d)", id, tag->line);
    else
        name_list_add(&parser->graphs, "%d (line %d)", number, tag->line);
    bool by_id = choice && id && strcmp(choice, id) == 0;
    bool by_number = strcmp(choice ? choice : "1", format_exact(number).text) == 0;
    if (by_id && parser->chosen == CHOSEN_BY_ID)
        return fail_tag(parser, "a second graph has the chosen id; choose by number instead");
    if (!by_id && (!by_number || parser->chosen == CHOSEN_BY_ID))
        return true;
    parser->chosen = by_id ? CHOSEN_BY_ID : CHOSEN_BY_NUMBER;
    parser->document->nodes.count = parser->document->edges.count = 0;
    parser->document->graph.line = tag->line;
    return open_graph(parser, tag, FRAME_TOP_GRAPH);
}

static bool open_element(struct graphml_parser *parser, enum frame_kind kind,
                         const struct element_list *list, struct element element) {
    parser->top->kind = kind;
    parser->top->index = list->count;
    return document_append(parser->document, element, parser->top->start);
}

static bool open_node(struct graphml_parser *parser, const struct xml_tag *tag) {
    struct element node = {
        .id = document_id(parser->document, xml_value(tag, "id"), "id", "<node>", tag->line),
        .line = tag->line};
    return node.id && open_element(parser, FRAME_NODE, &parser->document->nodes, node) &&
           content_from_tag(parser, tag, "id");
}

static bool open_edge(struct graphml_parser *parser, const struct xml_tag *tag) {
    struct document *document = parser->document;
    struct element edge = {.line = tag->line, .directed = parser->top->directed};
    edge.source = document_id(document, xml_value(tag, "source"), "source", "<edge>", tag->line);
    edge.target = document_id(document, xml_value(tag, "target"), "target", "<edge>", tag->line);
    return edge.source && edge.target &&
           read_direction(parser, tag, "directed", "true or false", &edge.directed) &&
           open_element(parser, FRAME_EDGE, &document->edges, edge) &&
           content_from_tag(parser, tag, "id|source|target|directed|sourceport|targetport");
}

static bool open_data(struct graphml_parser *parser, const struct xml_tag *tag) {
    const char *key = xml_value(tag, "key");
    return key ? content_open(parser, FRAME_DATA, key)
               : fail_tag(parser, "this <data> has no key; name the <key> that it belongs to");
}

static struct span tag_word(const struct xml_tag *tag, const char *name) {
    const char *value = xml_value(tag, name);
    return span_trim(span_of(value ? value : ""));
}

static bool declare_key(struct graphml_parser *parser, const struct xml_tag *tag) {
    struct key_declaration key = {xml_value(tag, "id"), tag_word(tag, "attr.name"),
                                  tag_word(tag, "attr.type"), tag_word(tag, "for"), tag->line};
    if (key.name.length == 0)
        key.name = tag_word(tag, "name");
    return key.id ? keys_declare(&parser->document->keys, &key)
                  : fail_tag(parser, "this <key> has no id; give it one");
}

static bool open_in_root(struct graphml_parser *parser, const struct xml_tag *tag,
                         struct span name) {
    if (span_is(name, "graph"))
        return open_top_graph(parser, tag);
    if (span_is(name, "node|edge|hyperedge"))
        return fail_tag(parser, "this element is outside any graph; move it inside <graph>");
    return span_is(name, "data|desc") || skip_unknown(parser, tag);
}

/* Inside a graph, a node or an edge. The data of a nested graph are not those of its owner. */
static bool open_in_graph(struct graphml_parser *parser, const struct xml_tag *tag,
                          struct span name) {
    bool keeps_data = parser->top[-1].kind != FRAME_GRAPH;
    if (span_is(name, "data"))
        return !keeps_data || open_data(parser, tag);
    if (span_is(name, "node"))
        return open_node(parser, tag);
    if (span_is(name, "edge"))
        return open_edge(parser, tag);
    if (span_is(name, "desc"))
        return !keeps_data || content_open(parser, FRAME_IMPLIED, "desc");
    if (span_is(name, "graph"))
        return open_graph(parser, tag, FRAME_GRAPH);
    if (span_is(name, "hyperedge"))
        return fail_tag(parser, "a hyperedge does not say where traffic queues; replace it with a "
                                "node that has an edge to each endpoint");
    if (span_is(name, "locator"))
        return fail_tag(parser, "a <locator> points to content elsewhere, which is never fetched; "
                                "put that content in this file");
    return span_is(name, "port") || skip_unknown(parser, tag);
}

static bool on_start(void *user, const struct xml_tag *tag) {
    struct graphml_parser *parser = user;
    struct frame outer = *parser->top++;
    struct span name = span_of(tag->name);
    *parser->top = (struct frame){.kind = FRAME_SKIPPED,
                                  .line = tag->line,
                                  .directed = outer.directed,
                                  .start = parser->document->pending_count};
    if (outer.kind >= FRAME_DEFAULT)
        return content_open_inner(parser, tag);
    if (outer.kind == FRAME_SKIPPED)
        return true;
    if (outer.kind == FRAME_KEY)
        return !span_is(name, "default") || content_open(parser, FRAME_DEFAULT, "default");
    if (outer.kind == FRAME_FILE) {
        parser->top->kind = FRAME_ROOT;
        return span_is(name, "graphml") ||
               fail_at(parser->ctx, parser_origin(parser, tag->line),
                       "the file starts with <%s>, not <graphml>; export the network as GraphML",
                       tag->name);
    }
    if (span_is(name, "key")) {
        parser->top->kind = FRAME_KEY;
        return declare_key(parser, tag);
    }
    return outer.kind == FRAME_ROOT ? open_in_root(parser, tag, name)
                                    : open_in_graph(parser, tag, name);
}

static bool on_text(void *user, struct span text) { return content_add_text(user, text); }

static bool take_pending(struct graphml_parser *parser, struct element *element) {
    return document_take_data(parser->document, parser->top->start, element);
}

/* Classes are nodes too, and may be many. This stops a flood of other nodes before the file ends;
 * the model applies the exact limit. */
static bool close_node(struct graphml_parser *parser, struct element *node) {
    if (!take_pending(parser, node))
        return false;
    if (parser->document->nodes.count <= MOST_NODES)
        return true;
    const struct values *values = element_values(parser->document, DOMAIN_NODE, node);
    if (!values)
        return false;
    parser->late_node_count += !fields_describe_class(values->items, values->count);
    return parser->late_node_count <= MOST_NODES ||
           fail_too_many(parser->ctx, values->origin, MOST_NODES, "nodes");
}

static bool on_end(void *user) {
    struct graphml_parser *parser = user;
    struct document *document = parser->document;
    const struct frame *frame = parser->top;
    bool closed = true;
    if (frame->kind >= FRAME_DEFAULT)
        closed = content_close(parser);
    else if (frame->kind == FRAME_NODE)
        closed = close_node(parser, &document->nodes.items[frame->index]);
    else if (frame->kind == FRAME_EDGE)
        closed = take_pending(parser, &document->edges.items[frame->index]);
    else if (frame->kind == FRAME_TOP_GRAPH)
        closed = take_pending(parser, &document->graph);
    parser->top--;
    return closed;
}

static bool check_choice(struct graphml_parser *parser) {
    const char *choice = parser->choice;
    struct origin file = parser_origin(parser, 0);
    if (parser->graphs.count == 0)
        return fail_at(parser->ctx, file, "the file has no <graph>; export the network again");
    if (!choice && parser->graphs.count > 1)
        return fail_at(parser->ctx, file, "the file holds %d graphs; choose %s with --graph",
                       parser->graphs.count, name_list_text(&parser->graphs, "or"));
    return parser->chosen != CHOSEN_NONE ||
           fail(parser->ctx, BUFTAIL_BAD_INPUT, "--graph '%s': %s has no such graph; choose %s",
                choice, file.file, name_list_text(&parser->graphs, "or"));
}

bool read_graphml(buftail_context *ctx, struct input *input, const struct model_request *request,
                  struct document *document) {
    static const struct xml_handler handler = {on_start, on_text, on_end};
    struct graphml_parser parser = {.ctx = ctx, .document = document, .choice = request->graph};
    parser.top = parser.frames;
    bool read = xml_parse(ctx, input, &handler, &parser) && check_choice(&parser) &&
                document_within_limit(document, 0);
    free(parser.text);
    return read;
}
