#include "reports/write/graphml_document.h"

#include "reports/write/json.h"
#include "reports/write/unicode.h"
#include "support/guards/xml_guard.h"

#include <libxml/parser.h>
#include <libxml/xmlwriter.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum domain { FOR_GRAPH, FOR_NODE, FOR_EDGE, DOMAIN_COUNT };

struct key {
    enum domain domain;
    const char *name, *type;
};

struct graphml_writer {
    struct report *out, scratch;
    xmlTextWriterPtr xml; /* NULL while the keys are being learnt */
    enum domain domain;
    struct key *keys;
    size_t key_count, key_room;
    struct json key_numbers[DOMAIN_COUNT]; /* by name */
    int edge_count;
};

struct report *document_scratch(struct graphml_writer *document) {
    return &document->scratch;
}

/* The stream's errors are found later, so libxml2 can only have run out of memory. */
static void check(const struct graphml_writer *document, int outcome) {
    if (outcome < 0)
        fail_memory(document->out->ctx);
}

static void open_tag(const struct graphml_writer *document, const char *tag) {
    check(document, xmlTextWriterStartElement(document->xml, BAD_CAST tag));
}

static void close_tag(const struct graphml_writer *document) {
    check(document, xmlTextWriterEndElement(document->xml));
}

static void attribute(struct graphml_writer *document, const char *name, const char *value) {
    value = xml_text(&document->scratch, value);
    check(document, xmlTextWriterWriteAttribute(document->xml, BAD_CAST name, BAD_CAST value));
}

void document_begin_node(struct graphml_writer *document, const char *id) {
    document->domain = FOR_NODE;
    if (!document->xml)
        return;
    open_tag(document, "node");
    attribute(document, "id", id);
}

/* Without ids NetworkX would merge parallel edges that share a "key" attribute. */
void document_begin_edge(struct graphml_writer *document, const char *source, const char *target) {
    document->domain = FOR_EDGE;
    if (!document->xml)
        return;
    open_tag(document, "edge");
    attribute(document, "id", phrase(&document->scratch, "e%d", document->edge_count++));
    attribute(document, "source", source);
    attribute(document, "target", target);
}

void document_end_element(struct graphml_writer *document) {
    if (document->xml)
        close_tag(document);
    arena_free(&document->scratch.arena);
}

static bool is_of_type(const char *value, const char *type) {
    char *end = NULL;
    if (strcmp(type, "boolean") == 0)
        return span_is(span_of(value), "true|false|1|0");
    if (strcmp(type, "int") == 0 || strcmp(type, "long") == 0)
        (void)strtoll(value, &end, 10);
    else if ((strcmp(type, "double") == 0 || strcmp(type, "float") == 0) && !strpbrk(value, "xX("))
        (void)strtod(value, &end);
    return end && end != value && *end == '\0';
}

static struct key *find_key(struct graphml_writer *document, const char *name, const char *type) {
    struct json numbers = document->key_numbers[document->domain];
    const json_t *number = json_object_get(numbers.value, name);
    if (number)
        return &document->keys[json_integer_value(number)];
    struct report *out = document->out;
    if (!RESERVE(out->ctx, document->keys, document->key_room, document->key_count + 1))
        return NULL;
    put_count(numbers, name, (int64_t)document->key_count);
    document->keys[document->key_count] =
        (struct key){document->domain, phrase(out, "%s", name), type};
    return &document->keys[document->key_count++];
}

static const char *key_id(struct graphml_writer *document, const struct key *key) {
    return phrase(&document->scratch, "d%td", key - document->keys);
}

/* The narrowest type that holds the values of both. */
static const char *common_type(const char *first, const char *second) {
    static const char numbers[] = "int|long|float|double";
    int ranks[] = {span_rank(span_of(first), numbers), span_rank(span_of(second), numbers)};
    if (strcmp(first, second) == 0)
        return first;
    if (ranks[0] < 0 || ranks[1] < 0)
        return "string";
    return ranks[0] + ranks[1] == 1 ? "long" : "double";
}

/* Java, and so Gephi, reads neither "1" as true nor "INF" as a number. */
static const char *in_java_form(const char *value, const char *type) {
    if (strcmp(type, "boolean") == 0)
        return span_is(span_of(value), "true|1") ? "true" : "false";
    bool is_signed = *value == '-' || *value == '+';
    if (strcmp(type, "double") != 0 || !span_is(span_of(value + is_signed), "inf|infinity"))
        return value;
    return *value == '-' ? "-Infinity" : "Infinity";
}

void document_datum(struct graphml_writer *document, const char *name, const char *type,
                    const char *value) {
    struct key *key = value ? find_key(document, xml_text(&document->scratch, name), type) : NULL;
    if (!key)
        return;
    if (!document->xml) {
        key->type = is_of_type(value, type) ? common_type(key->type, type) : "string";
        return;
    }
    open_tag(document, "data");
    attribute(document, "key", key_id(document, key));
    value = xml_text(&document->scratch, in_java_form(value, key->type));
    check(document, xmlTextWriterWriteString(document->xml, BAD_CAST value));
    close_tag(document);
}

void document_text(struct graphml_writer *document, const char *name, const char *text) {
    document_datum(document, name, "string", text);
}

void document_number(struct graphml_writer *document, const char *name, double number) {
    if (!isnan(number))
        document_datum(document, name, "double", format_exact(number).text);
}

static void write_keys(struct graphml_writer *document) {
    static const char *const domains[] = {"graph", "node", "edge"};
    for (size_t k = 0; k < document->key_count; k++) {
        const struct key *key = &document->keys[k];
        open_tag(document, "key");
        attribute(document, "id", key_id(document, key));
        attribute(document, "for", domains[key->domain]);
        attribute(document, "attr.name", key->name);
        attribute(document, "attr.type", key->type);
        close_tag(document);
    }
}

/* Claims success, so that a write error is not taken for a lack of memory. */
static int write_bytes(void *stream, const char *bytes, int length) {
    fwrite(bytes, 1, (size_t)length, stream);
    return length;
}

static bool start_writing(struct graphml_writer *document, bool directed) {
    xmlOutputBufferPtr buffer =
        xmlOutputBufferCreateIO(write_bytes, NULL, document->out->stream, NULL);
    document->xml = buffer ? xmlNewTextWriter(buffer) : NULL;
    if (!document->xml) {
        xmlOutputBufferClose(buffer);
        return fail_memory(document->out->ctx);
    }
    check(document, xmlTextWriterSetIndent(document->xml, 1));
    check(document, xmlTextWriterStartDocument(document->xml, NULL, "UTF-8", NULL));
    open_tag(document, "graphml");
    attribute(document, "xmlns", "http://graphml.graphdrawing.org/xmlns");
    write_keys(document);
    open_tag(document, "graph");
    attribute(document, "edgedefault", directed ? "directed" : "undirected");
    document->domain = FOR_GRAPH;
    return true;
}

static void record_error(void *ctx, const char *format, ...) {
    (void)format;
    fail_memory(ctx);
}

static void write_xml(struct graphml_writer *document, bool directed, document_content *content,
                      const void *data) {
    buftail_context *ctx = document->out->ctx;
    struct xml_guard guard = xml_guard_enter(NULL, record_error, ctx);
    if (start_writing(document, directed)) {
        content(document, data);
        if (keep_going(ctx))
            check(document, xmlTextWriterEndDocument(document->xml));
        xmlFreeTextWriter(document->xml);
    }
    xml_guard_leave(guard);
}

void write_document(struct report *out, bool directed, document_content *content,
                    const void *data) {
    struct graphml_writer document = {.out = out, .scratch = {.ctx = out->ctx}};
    for (int domain = 0; domain < DOMAIN_COUNT; domain++)
        document.key_numbers[domain] = json_root(out);
    content(&document, data);
    if (keep_going(out->ctx))
        write_xml(&document, directed, content, data);
    for (int domain = 0; domain < DOMAIN_COUNT; domain++)
        json_decref(document.key_numbers[domain].value);
    free(document.keys);
    arena_free(&document.scratch.arena);
}
