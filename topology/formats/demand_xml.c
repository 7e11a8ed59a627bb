/* SNDlib's XML networks and TOTEM's traffic matrices. Both keep each value as the text of an
 * element, which is known here by its own name and its parent's. */
#include "topology/formats/readers.h"
#include "topology/formats/sndlib.h"
#include "topology/formats/xml.h"
#include "topology/size_limits.h"

#include <string.h>

enum field {
    ID,
    SOURCE,
    TARGET,
    X,
    Y,
    INSTALLED,
    ROUTING_COST,
    MODULE,
    LOAD,
    ROUTING_UNIT,
    UNIT,
    FIELD_KINDS
};

static const struct {
    const char *parents, *name;
} places[FIELD_KINDS] = {
    [SOURCE] = {"link|demand", "source"},
    [TARGET] = {"link|demand", "target"},
    [X] = {"coordinates", "x"},
    [Y] = {"coordinates", "y"},
    [INSTALLED] = {"preinstalledmodule", "capacity"},
    [ROUTING_COST] = {"link", "routingcost"},
    [MODULE] = {"addmodule", "capacity"},
    [LOAD] = {"demand", "demandvalue"},
    [ROUTING_UNIT] = {"demand", "routingunit"},
    [UNIT] = {"meta", "unit"},
};

struct demand_xml {
    struct document *document;
    char names[MOST_XML_DEPTH + 1][32]; /* of the open elements, from 1 */
    int depth, line;
    char fields[FIELD_KINDS][MOST_NAME_BYTES + 2];
    char text[MOST_NAME_BYTES + 2]; /* one byte past the limit, which is checked where it is used */
    size_t length;
};

static bool is_at(const struct demand_xml *reader, const char *parents, const char *names) {
    return span_is(span_of(reader->names[reader->depth]), names) &&
           span_is(span_of(reader->names[reader->depth - 1]), parents);
}

static void set_field(struct demand_xml *reader, enum field field, const char *text) {
    struct span trimmed = span_trim(span_of(text ? text : ""));
    snprintf(reader->fields[field], sizeof *reader->fields, "%.*s", (int)trimmed.length,
             trimmed.text);
}

static void enter(struct demand_xml *reader, const struct xml_tag *tag) {
    snprintf(reader->names[++reader->depth], sizeof *reader->names, "%s", tag->name);
    reader->length = 0;
    reader->text[0] = '\0';
}

static bool on_text(void *user, struct span text) {
    struct demand_xml *reader = user;
    for (size_t i = 0; i < text.length && reader->length + 1 < sizeof reader->text; i++)
        if (reader->length > 0 || (unsigned char)text.text[i] > ' ')
            reader->text[reader->length++] = text.text[i];
    reader->text[reader->length] = '\0';
    return true;
}

static bool on_sndlib_start(void *user, const struct xml_tag *tag) {
    struct demand_xml *reader = user;
    enter(reader, tag);
    const char *coordinates = xml_value(tag, "coordinatesType");
    if (coordinates && span_is(span_of(coordinates), "pixel"))
        reader->document->is_drawn = true;
    if (is_at(reader, "nodes|links|demands", "node|link|demand")) {
        for (enum field field = 0; field < FIELD_KINDS; field++)
            reader->fields[field][0] = '\0';
        set_field(reader, ID, xml_value(tag, "id"));
        reader->line = tag->line;
    }
    return true;
}

static bool close_sndlib_element(struct demand_xml *reader) {
    struct document *document = reader->document;
    char(*fields)[MOST_NAME_BYTES + 2] = reader->fields;
    for (enum field field = SOURCE; field < FIELD_KINDS; field++)
        if (!fields[field][0] && is_at(reader, places[field].parents, places[field].name))
            set_field(reader, field, reader->text);
    if (is_at(reader, "meta", "unit") && fields[UNIT][0])
        sndlib_set_unit(document, fields[UNIT], reader->line);
    if (is_at(reader, "nodes", "node"))
        return document_add_position(document, fields[X], fields[Y], reader->line) &&
               document_add_node(document, fields[ID], reader->line);
    if (is_at(reader, "demands", "demand"))
        return sndlib_add_demand(document, fields[SOURCE], fields[TARGET], fields[ROUTING_UNIT],
                                 fields[LOAD], reader->line);
    struct sndlib_link link = {fields[ID],        fields[SOURCE],       fields[TARGET],
                               fields[INSTALLED], fields[ROUTING_COST], fields[MODULE],
                               reader->line};
    return !is_at(reader, "links", "link") || sndlib_add_link(document, &link);
}

static bool on_sndlib_end(void *user) {
    struct demand_xml *reader = user;
    bool closed = close_sndlib_element(reader);
    reader->depth--;
    return closed;
}

bool read_sndlib_xml(buftail_context *ctx, struct input *input, const struct model_request *request,
                     struct document *document) {
    static const struct xml_handler handler = {on_sndlib_start, on_text, on_sndlib_end};
    struct demand_xml reader = {.document = document};
    (void)request;
    return xml_parse(ctx, input, &handler, &reader) && document_settle_positions(document);
}

static bool read_totem_unit(struct document *document, const struct xml_tag *tag) {
    const char *type = xml_value(tag, "type"), *name = xml_value(tag, "value");
    if (!type || !name || !span_is(span_of(type), "bandwidth"))
        return true;
    document->unit_is_stated = true;
    const char *problem = parse_unit(span_of(name), QUANTITY_RATE, &document->unit);
    return !problem || fail_at(document->keys.ctx, document_origin(document, tag->line),
                               "the unit '%.80s': %s", name, problem);
}

static bool on_totem_start(void *user, const struct xml_tag *tag) {
    struct demand_xml *reader = user;
    struct document *document = reader->document;
    enter(reader, tag);
    reader->line = tag->line;
    struct span name = span_of(tag->name);
    if (span_is(name, "intertm"))
        return fail_at(document->keys.ctx, document_origin(document, tag->line),
                       "an InterTM gives traffic by address prefix, not by node; convert it to an "
                       "IntraTM with TOTEM");
    if (is_at(reader, "intratm", "src"))
        set_field(reader, SOURCE, xml_value(tag, "id"));
    if (is_at(reader, "src", "dst"))
        set_field(reader, TARGET, xml_value(tag, "id"));
    return !is_at(reader, "units", "unit") || read_totem_unit(document, tag);
}

static bool on_totem_end(void *user) {
    struct demand_xml *reader = user;
    set_field(reader, LOAD, reader->text);
    bool closed = !is_at(reader, "src", "dst") ||
                  document_add_demand(reader->document, reader->fields[SOURCE],
                                      reader->fields[TARGET], reader->fields[LOAD], reader->line);
    reader->depth--;
    return closed;
}

/* Without a stated unit, that of the GEANT matrices which were published in this format. */
bool read_totem(buftail_context *ctx, struct input *input, const struct model_request *request,
                struct document *document) {
    static const struct xml_handler handler = {on_totem_start, on_text, on_totem_end};
    struct demand_xml reader = {.document = document};
    document->unit.power = 3;
    if (!xml_parse(ctx, input, &handler, &reader))
        return false;
    if (!document->unit_is_stated && !request->traffic.load_unit)
        warn_at(ctx, document_origin(document, 0),
                "the matrix states no unit and is read in kbit/s; --traffic-unit names another");
    return true;
}
