/* GML: nested lists of keys and values. igraph's reader will not do: it drops nested lists, which
 * hold the positions and labels of drawings, and keeps attributes only through a global table. */
#include "topology/formats/readers.h"
#include "topology/formats/scanner.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 200 };

struct gml_reader {
    struct scanner scanner;
    struct document *document;
    int depth;
    bool has_creator;
};

/* What a node or an edge has beside its data. */
struct gml_ids {
    struct kept_word id, source, target, directed;
    unsigned exact; /* a bit for each whose key was in lower case */
};

static char *put_utf8(char *out, unsigned long code) {
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)((more ? 0xFF80U >> more : 0) | code >> (6 * more));
    while (more-- > 0)
        *out++ = (char)(0x80 | ((code >> (6 * more)) & 0x3F));
    return out;
}

/* HTML's names for the characters of ISO 8859-1 from 160 on, which GML takes over. */
static unsigned long latin_code(struct span name) {
    const char *names =
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
        "plusmn "
        "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
        "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil "
        "Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde "
        "Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig "
        "agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute "
        "icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide "
        "oslash ugrave uacute ucirc uuml yacute thorn yuml ";
    for (unsigned long code = 160; *names; code++, names += strcspn(names, " ") + 1)
        if (strcspn(names, " ") == name.length && memcmp(names, name.text, name.length) == 0)
            return code;
    return 0;
}

/* The character that "&amp;", "&uuml;" or "&#252;" stands for, or 0. */
static unsigned long entity_code(struct span name) {
    int rank = span_rank(name, "amp|quot|lt|gt|apos");
    if (rank >= 0)
        return (unsigned char)"&\"<>'"[rank];
    if (name.text[0] != '#')
        return latin_code(name);
    bool hexadecimal = lower_case(name.text[1]) == 'x';
    char *end;
    unsigned long code = strtoul(name.text + 1 + hexadecimal, &end, hexadecimal ? 16 : 10);
    bool valid =
        end == name.text + name.length && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return valid ? code : 0;
}

/* No character takes more bytes than its entity. */
static void expand_entities(char *text) {
    char *out = text;
    while (*text) {
        const char *end = *text == '&' ? memchr(text, ';', strnlen(text, 12)) : NULL;
        unsigned long code =
            end ? entity_code((struct span){text + 1, (size_t)(end - text - 1)}) : 0;
        if (code) {
            text += end + 1 - text;
            out = put_utf8(out, code);
        } else {
            *out++ = *text++;
        }
    }
    *out = '\0';
}

static enum datum_type type_of(const struct scanner *scanner) {
    if (scanner->is_string)
        return DATUM_STRING;
    return scanner->word[strspn(scanner->word, "+-0123456789")] ? DATUM_DOUBLE : DATUM_LONG;
}

/* The attribute that a key in a nested list gives, or NULL. */
static const char *attribute_name(const char *path) {
    struct span whole = span_of(path);
    if (span_is(whole, "graphics.x|graphics.y"))
        return strchr(path, '.') + 1;
    struct span list = {path, strcspn(path, ".")};
    return list.length < whole.length && span_is(list, "graphics|labelgraphics|edgeanchor") ? NULL
                                                                                            : path;
}

static bool add_scalar(struct gml_reader *reader, const char *path) {
    struct scanner *scanner = &reader->scanner;
    struct document *document = reader->document;
    expand_entities(scanner->word);
    if (span_is(span_of(path), "labelgraphics.text")) {
        struct datum label = {.key = keys_word(&document->keys, "label", scanner->line),
                              .line = scanner->line,
                              .implied = true};
        return document_add_datum(document, label, span_of(scanner->word));
    }
    const char *name = attribute_name(path);
    return !name || strcmp(scanner->word, "_networkx_list_start") == 0 ||
           document_add_value(document, name, type_of(scanner), scanner->word, scanner->line);
}

static bool take_key(struct scanner *scanner, struct kept_word *key) {
    if (scanner->is_string || !(is_letter(scanner->word[0]) || scanner->word[0] == '_'))
        return scanner_refuse(scanner, "a key or ']'");
    return scanner_take(scanner, "a shorter key", key);
}

/* Adds the value as pending data, a list's items as "list.key". A NULL path passes it over. */
static bool read_value(struct gml_reader *reader, const char *path) {
    struct scanner *scanner = &reader->scanner;
    if (scanner->ended || scanner_at(scanner, ']'))
        return scanner_refuse(scanner, "a value");
    if (!scanner_at(scanner, '['))
        return (!path || add_scalar(reader, path)) && scanner_next(scanner);
    if (++reader->depth > MOST_DEPTH)
        return fail_at(scanner->ctx, document_origin(reader->document, scanner->line),
                       "lists are nested more than %d deep; flatten them", MOST_DEPTH);
    bool read = scanner_next(scanner);
    while (read && !scanner_at(scanner, ']')) {
        struct kept_word key;
        char inner[256];
        read = take_key(scanner, &key);
        bool kept = read && path &&
                    snprintf(inner, sizeof inner, "%s.%s", path, key.text) < (int)sizeof inner;
        read = read && read_value(reader, kept ? inner : NULL);
    }
    reader->depth--;
    return read && scanner_next(scanner);
}

/* GML's own keys are in lower case. "Source" stands in for one only where that is missing. Gephi
 * and yEd, which name themselves, give each edge its own `directed`; for NetworkX it is plain data.
 */
static struct kept_word *id_slot(const struct gml_reader *reader, struct gml_ids *ids,
                                 const char *key, bool is_node) {
    static const char *const keys[] = {"id", "source", "target", "directed"};
    struct kept_word *slots[] = {&ids->id, &ids->source, &ids->target, &ids->directed};
    int rank = span_rank(span_of(key), "id|source|target|directed");
    if (rank < 0 || is_node != (rank == 0) || (rank == 3 && !reader->has_creator))
        return NULL;
    bool is_exact = strcmp(key, keys[rank]) == 0;
    if (!is_exact && (ids->exact >> rank & 1 || scanner_at(&reader->scanner, '[')))
        return NULL;
    ids->exact |= (unsigned)is_exact << rank;
    return slots[rank];
}

static bool read_element(struct gml_reader *reader, bool is_node, bool directed) {
    struct scanner *scanner = &reader->scanner;
    struct document *document = reader->document;
    struct gml_ids ids;
    ids.id.text[0] = ids.source.text[0] = ids.target.text[0] = ids.directed.text[0] = '\0';
    ids.exact = 0;
    int line = scanner->line;
    bool read = scanner_expect(scanner, '[');
    while (read && !scanner_at(scanner, ']')) {
        struct kept_word key;
        if (!take_key(scanner, &key))
            return false;
        struct kept_word *slot = id_slot(reader, &ids, key.text, is_node);
        read = slot ? scanner_take(scanner, "an id", slot) : read_value(reader, key.text);
        if (read && slot)
            expand_entities(slot->text);
    }
    if (ids.directed.text[0])
        directed = span_is(span_of(ids.directed.text), "1|true");
    read = read && (is_node ? document_add_node(document, ids.id.text, line)
                            : document_add_edge(document, ids.source.text, ids.target.text,
                                                directed, line));
    return read && scanner_next(scanner);
}

static bool read_direction(struct gml_reader *reader, bool *directed) {
    if (!span_is(span_of(reader->scanner.word), "0|1|true|false"))
        return scanner_refuse(&reader->scanner, "0 or 1 after 'directed'");
    *directed = span_is(span_of(reader->scanner.word), "1|true");
    for (int e = 0; *directed && e < reader->document->edges.count; e++)
        reader->document->edges.items[e].directed = true;
    return scanner_next(&reader->scanner);
}

/* The graph's own data are those before its first node or edge. */
static bool read_graph(struct gml_reader *reader) {
    struct scanner *scanner = &reader->scanner;
    struct document *document = reader->document;
    bool directed = false, in_front = true;
    document->graph.line = scanner->line;
    bool read = scanner_expect(scanner, '[');
    while (read && !scanner_at(scanner, ']')) {
        struct kept_word key = {""};
        if (!take_key(scanner, &key))
            return false;
        int rank = span_rank(span_of(key.text), "node|edge|directed");
        reader->has_creator = reader->has_creator || strcmp(key.text, "Creator") == 0;
        if (rank == 2 && (strcmp(key.text, "directed") == 0 || !scanner->is_string)) {
            read = read_direction(reader, &directed);
        } else if (rank >= 0 && rank < 2 && (scanner_at(scanner, '[') || !is_upper(*key.text))) {
            read = (!in_front || document_take_data(document, 0, &document->graph)) &&
                   read_element(reader, rank == 0, directed);
            in_front = false;
        } else {
            read = read_value(reader, in_front && !scanner_at(scanner, '[') ? key.text : NULL);
        }
    }
    return read && scanner_next(scanner);
}

static bool read_graphs(struct gml_reader *reader, const char *choice) {
    struct scanner *scanner = &reader->scanner;
    struct origin file = document_origin(reader->document, 0);
    int count = 0;
    bool found = false;
    while (!scanner->ended) {
        struct kept_word key;
        if (!take_key(scanner, &key))
            return false;
        bool chosen = span_is(span_of(key.text), "graph") &&
                      strcmp(choice ? choice : "1", format_exact(++count).text) == 0;
        found = found || chosen;
        reader->has_creator = reader->has_creator || span_is(span_of(key.text), "creator");
        if (!(chosen ? read_graph(reader) : read_value(reader, NULL)))
            return false;
    }
    return (found && (choice || count == 1)) ||
           fail_at(scanner->ctx, file,
                   "the file holds %d graph%s; choose one by its number with --graph", count,
                   count == 1 ? "" : "s");
}

bool read_gml(buftail_context *ctx, struct input *input, const struct model_request *request,
              struct document *document) {
    static const struct scanner_syntax syntax = {
        .signs = "[]", .has_comments = true, .has_strings = true};
    struct gml_reader reader = {.document = document};
    bool read =
        scanner_open(ctx, input, request->traffic.tables.encoding, syntax, &reader.scanner) &&
        read_graphs(&reader, request->graph);
    scanner_close(&reader.scanner);
    return read;
}
