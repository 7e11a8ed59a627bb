/* SNDlib's native format, and what it shares with the XML one. See Orlowski, Pioro, Tomaszewski and
 * Wessaely, "SNDlib 1.0: Survivable Network Design Library". */
#include "topology/formats/sndlib.h"

#include "topology/formats/readers.h"
#include "topology/formats/scanner.h"

#include <string.h>

static bool add_unless_zero(struct document *document, const char *name, const char *number,
                            int line) {
    double value = 0;
    if (!number || !*number || (!parse_quantity(number, QUANTITY_NUMBER, &value) && value == 0))
        return true;
    return document_add_value(document, name, DATUM_DOUBLE,
                              span_is(span_of(number), "unlimited") ? "inf" : number, line);
}

bool sndlib_add_link(struct document *document, const struct sndlib_link *link) {
    return document_add_value(document, "name", DATUM_STRING, link->id ? link->id : "",
                              link->line) &&
           add_unless_zero(document, "capacity", link->installed, link->line) &&
           add_unless_zero(document, "module_capacity", link->first_module, link->line) &&
           add_unless_zero(document, "routing_cost", link->routing_cost, link->line) &&
           document_add_edge(document, link->source, link->target, false, link->line);
}

bool sndlib_add_demand(struct document *document, const char *source, const char *target,
                       const char *routing_unit, const char *value, int line) {
    double size = 1;
    if (*routing_unit &&
        (parse_quantity(routing_unit, QUANTITY_NUMBER, &size) || !(size > 0 && size < 1e30)))
        return fail_at(document->keys.ctx, document_origin(document, line),
                       "the routing unit '%.200s' is not a number above 0; correct it",
                       routing_unit);
    if (!document_add_demand(document, source, target, value, line))
        return false;
    document->demands.items[document->demands.count - 1].load *= size;
    return true;
}

void sndlib_set_unit(struct document *document, const char *name, int line) {
    int rank = span_rank(span_of(name), "bitpersec|kbitpersec|mbitpersec|gbitpersec|tbitpersec");
    document->unit_is_stated = rank >= 0;
    if (rank >= 0)
        document->unit.power = 3 * rank;
    else
        warn_at(document->keys.ctx, document_origin(document, line),
                "the unit '%.80s' is unknown, so plain numbers are bit/s unless --capacity-unit "
                "and --traffic-unit say otherwise",
                name);
}

/* "key = words" on one line, in which brackets are only text. */
static bool read_meta(struct scanner *scanner, struct document *document) {
    bool is_unit = span_is(span_of(scanner->word), "unit");
    int open = 0;
    while (scanner_next(scanner) && !scanner->starts_line &&
           (open > 0 || !scanner_at(scanner, ')'))) {
        open += scanner_at(scanner, '(') - scanner_at(scanner, ')');
        if (is_unit && !scanner_at(scanner, '=')) {
            sndlib_set_unit(document, scanner->word, scanner->line);
            is_unit = false;
        }
    }
    return keep_going(scanner->ctx);
}

/* id [( longitude latitude )] */
static bool read_node(struct scanner *scanner, struct document *document) {
    struct kept_word id, x, y;
    int line = scanner->line;
    if (!scanner_take(scanner, "a node's id", &id))
        return false;
    bool placed = !scanner_at(scanner, '(') ||
                  (scanner_next(scanner) && scanner_take(scanner, "a longitude", &x) &&
                   scanner_take(scanner, "a latitude", &y) && scanner_expect(scanner, ')') &&
                   document_add_position(document, x.text, y.text, line));
    return placed && document_add_node(document, id.text, line);
}

/* id ( source target ), and then `count` numbers. */
static bool read_head(struct scanner *scanner, struct kept_word *words, int count) {
    bool read = scanner_take(scanner, "an id", &words[0]) && scanner_expect(scanner, '(') &&
                scanner_take(scanner, "a source", &words[1]) &&
                scanner_take(scanner, "a target", &words[2]) && scanner_expect(scanner, ')');
    for (int i = 0; read && i < count; i++) {
        double number;
        if (parse_quantity(scanner->word, QUANTITY_NUMBER, &number) &&
            !span_is(span_of(scanner->word), "unlimited"))
            return scanner_refuse(scanner, "a number");
        read = scanner_take(scanner, "a shorter number", &words[3 + i]);
    }
    return read;
}

/* Passes all up to and with the bracket that closes the open one. */
static bool skip_list(struct scanner *scanner) {
    for (long open = 1; open > 0; scanner_next(scanner)) {
        if (scanner->ended)
            return scanner_refuse(scanner, "')'");
        open += scanner_at(scanner, '(') - scanner_at(scanner, ')');
    }
    return keep_going(scanner->ctx);
}

/* id ( source target ) installed its_cost routing_cost setup_cost ( {module its_cost}* ) */
static bool read_link(struct scanner *scanner, struct document *document) {
    struct kept_word words[7], module;
    struct sndlib_link link = {words[0].text, words[1].text, words[2].text, words[3].text,
                               words[5].text, module.text,   scanner->line};
    module.text[0] = '\0';
    return read_head(scanner, words, 4) && scanner_expect(scanner, '(') &&
           (scanner_at(scanner, ')') || scanner_take(scanner, "a module's capacity", &module)) &&
           skip_list(scanner) && sndlib_add_link(document, &link);
}

/* id ( source target ) routing_unit value most_hops */
static bool read_demand(struct scanner *scanner, struct document *document) {
    struct kept_word words[6];
    int line = scanner->line;
    return read_head(scanner, words, 3) && sndlib_add_demand(document, words[1].text, words[2].text,
                                                             words[3].text, words[4].text, line);
}

static bool read_section(struct scanner *scanner, struct document *document) {
    static bool (*const readers[])(struct scanner *, struct document *) = {read_meta, read_node,
                                                                           read_link, read_demand};
    struct kept_word name;
    if (!scanner_take(scanner, "a section such as NODES", &name) || !scanner_expect(scanner, '('))
        return false;
    int rank = span_rank(span_of(name.text), "meta|nodes|links|demands");
    if (rank < 0) {
        if (!scanner_at(scanner, ')'))
            warn_at(scanner->ctx, document_origin(document, scanner->line),
                    "ignored the section %.80s; demands take shortest paths", name.text);
        return skip_list(scanner);
    }
    while (!scanner->ended && !scanner_at(scanner, ')'))
        if (!readers[rank](scanner, document))
            return false;
    return scanner_expect(scanner, ')');
}

/* The native format does not say what its coordinates are, but no places all lie on whole degrees.
 */
static bool has_whole_coordinates(const struct document *document) {
    for (int n = 0; n < document->nodes.count; n++)
        for (int i = 0; i < document->nodes.items[n].datum_count; i++) {
            const char *point = strchr(document->nodes.items[n].data[i].value, '.');
            if (point && strpbrk(point, "123456789"))
                return false;
        }
    return true;
}

bool read_sndlib_native(buftail_context *ctx, struct input *input,
                        const struct model_request *request, struct document *document) {
    static const struct scanner_syntax syntax = {.signs = "()=", .has_comments = true};
    struct scanner scanner;
    bool read = scanner_open(ctx, input, request->traffic.tables.encoding, syntax, &scanner);
    for (bool in_title = read && scanner.word[0] == '?'; in_title;
         in_title = read && !scanner.starts_line)
        read = scanner_next(&scanner);
    while (read && !scanner.ended)
        read = read_section(&scanner, document);
    scanner_close(&scanner);
    document->is_drawn = has_whole_coordinates(document);
    return read && document_settle_positions(document);
}
