/* REPETITA's .graph and .demands files: sections NODES, EDGES and DEMANDS, each with a count, a
 * line of headings and a line for each item. Nodes go by their position from 0, and rates are in
 * kbit/s. */
#include "topology/formats/readers.h"
#include "topology/formats/scanner.h"

#include <string.h>

enum { MOST_FIELDS = 6 };

typedef bool item_reader(struct document *document, const struct kept_word *fields, int line);

static bool add_node(struct document *document, const struct kept_word *fields, int line) {
    return document_add_value(document, "label", DATUM_STRING, fields[0].text, line) &&
           document_add_position(document, fields[1].text, fields[2].text, line) &&
           document_add_node(document, format_exact(document->nodes.count).text, line);
}

static bool add_edge(struct document *document, const struct kept_word *fields, int line) {
    return document_add_value(document, "name", DATUM_STRING, fields[0].text, line) &&
           document_add_value(document, "weight", DATUM_DOUBLE, fields[3].text, line) &&
           document_add_value(document, "capacity", DATUM_DOUBLE, fields[4].text, line) &&
           document_add_value(document, "delay", DATUM_DOUBLE, fields[5].text, line) &&
           document_add_edge(document, fields[1].text, fields[2].text, true, line);
}

static bool add_demand(struct document *document, const struct kept_word *fields, int line) {
    return document_add_demand(document, fields[1].text, fields[2].text, fields[3].text, line);
}

#define SECTION_NAMES "nodes|edges|demands"

static const struct section {
    const char *name, *headings;
    int field_count;
    item_reader *add;
} sections[] = {
    {"NODES", "label x y", 3, add_node},
    {"EDGES", "label src dest weight bw delay", 6, add_edge},
    {"DEMANDS", "label src dest bw", 4, add_demand},
};

/* Returns how many words the line has, and keeps the first of them. */
static int read_line(struct scanner *scanner, struct kept_word *fields) {
    int count = 0;
    while (!scanner->ended && (count == 0 || !scanner->starts_line)) {
        if (!scanner_take(scanner, "a shorter word",
                          &fields[count < MOST_FIELDS ? count : MOST_FIELDS - 1]))
            return 0;
        count++;
    }
    return count;
}

static bool has_headings(const struct section *section, const struct kept_word *fields, int count) {
    const char *rest = section->headings;
    for (int i = 0; i < count && count == section->field_count; i++) {
        size_t length = strcspn(rest, " ");
        if (strlen(fields[i].text) != length || strncmp(fields[i].text, rest, length) != 0)
            return false;
        rest = skip_spaces(rest + length);
    }
    return !*rest;
}

static bool read_items(struct scanner *scanner, const struct section *section, int items,
                       struct document *document) {
    struct kept_word fields[MOST_FIELDS];
    struct origin where = document_origin(document, scanner->line);
    if (!has_headings(section, fields, read_line(scanner, fields)))
        return fail_at(scanner->ctx, where, "expected the headings '%s' below %s",
                       section->headings, section->name);
    for (int item = 0; item < items; item++) {
        where.line = scanner->line;
        if (read_line(scanner, fields) != section->field_count)
            return fail_at(scanner->ctx, where,
                           "expected item %d of the %d that %s announces, as '%s'; correct the "
                           "line or the count",
                           item + 1, items, section->name, section->headings);
        if (!section->add(document, fields, (int)where.line))
            return false;
    }
    return true;
}

static bool read_section(struct scanner *scanner, struct document *document) {
    int kind = span_rank(span_of(scanner->word), SECTION_NAMES);
    if (kind < 0)
        return scanner_refuse(
            scanner, "NODES, EDGES or DEMANDS after as many lines as the last section announced");
    double items;
    if (!scanner_next(scanner) || parse_quantity(scanner->word, QUANTITY_NUMBER, &items) ||
        !(items >= 0 && items < 1e9))
        return scanner_refuse(scanner, "the number of items");
    return scanner_next(scanner) && read_items(scanner, &sections[kind], (int)items, document);
}

bool read_repetita(buftail_context *ctx, struct input *input, const struct model_request *request,
                   struct document *document) {
    struct scanner scanner;
    bool read = scanner_open(ctx, input, request->traffic.tables.encoding,
                             (struct scanner_syntax){.signs = "", .has_comments = true}, &scanner);
    while (read && !scanner.ended)
        read = read_section(&scanner, document);
    scanner_close(&scanner);
    document->unit.power = 3;
    return read && document_settle_positions(document);
}
