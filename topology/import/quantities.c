/* Capacities, buffers and routing weights, from the attributes that programs keep them in. */
#include "support/table/columns.h"
#include "topology/import/importer.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Labels round, as with 2.5G for OC-48. Past this ratio they mean another speed. */
#define LABEL_AGREEMENT 1.1

static bool any_has(struct importer *importer, enum domain domain, const char *name) {
    struct document *document = &importer->document;
    const struct element_list *list = domain == DOMAIN_NODE ? &document->nodes : &document->edges;
    for (int i = 0; i < list->count; i++) {
        const struct values *values = element_values(document, domain, &list->items[i]);
        if (!values || values_find(values, name) != NONE)
            return values != NULL;
    }
    return false;
}

static bool fail_attribute(struct importer *importer, const char *option, const char *name,
                           const char *owners) {
    struct document *document = &importer->document;
    struct name_list names = {0};
    struct name_index seen = {0};
    for (int i = 0; i < document->edges.count; i++) {
        const struct values *values =
            element_values(document, DOMAIN_EDGE, &document->edges.items[i]);
        for (int v = 0; values && v < values->count; v++) {
            int *place = name_index_place(importer->ctx, &seen, values->items[v].name);
            if (place && (*place)++ == NONE)
                name_list_add(&names, "'%s'", values->items[v].name);
        }
    }
    name_index_free(&seen);
    return fail(importer->ctx, BUFTAIL_BAD_INPUT,
                "--%s '%s': no %s in %s has that attribute; the links have %s", option, name,
                owners, importer->model->path,
                names.count ? name_list_text(&names, "and") : "none");
}

bool choose_attributes(struct importer *importer) {
    const char *capacity = importer->request->capacity_attribute;
    const char *weight = importer->request->weight_attribute;
    const char *unit = importer->request->capacity_unit;
    importer->ignores_capacities = capacity && strcmp(capacity, "none") == 0;
    importer->weighs_by_capacity = weight && heading_is(weight, "inversecapacity");
    importer->ignores_weights =
        importer->weighs_by_capacity || (weight && strcmp(weight, "none") == 0);
    if (capacity && !importer->ignores_capacities) {
        importer->node_capacity_name = any_has(importer, DOMAIN_NODE, capacity) ? capacity : NULL;
        importer->link_capacity_name = any_has(importer, DOMAIN_EDGE, capacity) ? capacity : NULL;
        if (!importer->node_capacity_name && !importer->link_capacity_name)
            return fail_attribute(importer, "capacity-attr", capacity, "link or node");
    }
    if (weight && !importer->ignores_weights && !any_has(importer, DOMAIN_EDGE, weight))
        return fail_attribute(importer, "weight-attr", weight, "link");
    importer->weight_name = weight;
    importer->capacity_unit = importer->document.unit;
    if (unit && importer->document.unit_is_stated)
        warn_user(importer->ctx, "--capacity-unit is not used, since %s states its unit",
                  importer->model->path);
    const char *problem = unit && !importer->document.unit_is_stated
                              ? parse_unit(span_of(unit), QUANTITY_RATE, &importer->capacity_unit)
                              : NULL;
    return !problem ||
           fail(importer->ctx, BUFTAIL_BAD_USAGE, "--capacity-unit '%s': %s", unit, problem);
}

/* The Topology Zoo's LinkSpeedRaw is in bit/s, and its LinkSpeed in LinkSpeedUnits. */
static bool read_zoo_unit(struct importer *importer, const struct values *values, const char *name,
                          struct unit *unit) {
    if (strcasecmp(name, "LinkSpeedRaw") == 0)
        *unit = BASE_UNIT;
    int index = strcasecmp(name, "LinkSpeed") ? NONE : values_find(values, "LinkSpeedUnits");
    const char *problem =
        index == NONE ? NULL : parse_unit(span_of(values->items[index].value), QUANTITY_RATE, unit);
    return !problem || values_fail(importer->ctx, values, index, problem, NULL);
}

/* Leaves the capacity as it is when the attribute is absent, or is a label that names no speed. */
static bool read_capacity(struct importer *importer, const struct values *values, const char *name,
                          double *capacity) {
    struct unit unit = importer->capacity_unit;
    int index = values_find_quantity(values, name, QUANTITY_RATE, &unit);
    if (index == NONE || importer->ignores_capacities)
        return true;
    const char *text = values->items[index].value;
    double rate;
    if (span_is(span_of(name), "linklabel|label")) {
        if (parse_speed_label(text, &rate))
            *capacity = rate;
        return true;
    }
    if (!read_zoo_unit(importer, values, name, &unit))
        return false;
    const char *problem = parse_quantity_in(text, QUANTITY_RATE, unit, capacity);
    if (problem)
        return values_fail(importer->ctx, values, index, problem,
                           strcasecmp(name, "capacity") == 0
                               ? NULL
                               : "if it is no capacity, use --capacity-attr NAME or none");
    return *capacity > 0 || values_fail(importer->ctx, values, index, "a capacity must be above 0",
                                        "write inf for something that never queues");
}

/* The attribute's name may give plain numbers a unit, as "buffer (ms)" and "buffer_kB" do. */
static bool read_buffer(struct importer *importer, const struct values *values, double *amount,
                        bool *is_time, bool *is_given) {
    struct buffer_size size = importer->request->buffer;
    struct unit unit = BASE_UNIT;
    enum quantity plain = QUANTITY_SIZE;
    int index = values_find_quantity(values, "buffer", plain, &unit);
    if (index == NONE)
        index = values_find_quantity(values, "buffer", plain = QUANTITY_TIME, &unit);
    if (index != NONE) {
        const char *text = values->items[index].value;
        const char *problem = parse_buffer(text, &size);
        if (problem)
            return values_fail(importer->ctx, values, index, problem, NULL);
        double scaled;
        if (!size.is_time && isfinite(size.amount) &&
            !parse_quantity_in(text, plain, unit, &scaled))
            size = (struct buffer_size){scaled, plain == QUANTITY_TIME};
    }
    *amount = size.amount;
    *is_time = size.is_time;
    *is_given = index != NONE || importer->request->buffer_is_given;
    return true;
}

bool read_node_quantities(struct importer *importer, const struct values *values,
                          struct node *node) {
    const char *name = importer->node_capacity_name ? importer->node_capacity_name : "capacity";
    node->capacity = importer->request->node_capacity;
    return read_capacity(importer, values, name, &node->capacity) &&
           read_buffer(importer, values, &node->buffer, &node->buffer_is_time,
                       &node->buffer_is_given);
}

static void check_label(struct importer *importer, const struct values *values, double capacity) {
    const char *label = values_text(values, "LinkLabel");
    double named;
    if (label && parse_speed_label(label, &named) &&
        fmax(named / capacity, capacity / named) > LABEL_AGREEMENT &&
        finding_add(&importer->contradicted, values->origin))
        name_list_add(&importer->contradicted.examples, "'%s' is %s, but its speed is stored as %s",
                      label, format_quantity(named, QUANTITY_RATE).text,
                      format_quantity(capacity, QUANTITY_RATE).text);
}

/* In a drawing the label may be all there is. "E1" and "T3" are more often names than lines. */
static bool read_drawn_speed(struct importer *importer, const struct values *values,
                             double *capacity) {
    const char *label = values_text(values, "label");
    if (!label || (is_letter(label[0]) && is_digit(label[1])))
        return true;
    if (!read_capacity(importer, values, "label", capacity))
        return false;
    if (!isnan(*capacity) && finding_add(&importer->from_labels, values->origin))
        name_list_add(&importer->from_labels.examples, "'%s' as %s", label,
                      format_quantity(*capacity, QUANTITY_RATE).text);
    return true;
}

static bool read_link_capacity(struct importer *importer, const struct values *values,
                               double *capacity) {
    static const char *const names[] = {"capacity",     "bandwidth", "bw",       "speed",
                                        "LinkSpeedRaw", "LinkSpeed", "LinkLabel"};
    *capacity = NAN;
    if (importer->link_capacity_name)
        return read_capacity(importer, values, importer->link_capacity_name, capacity);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!read_capacity(importer, values, names[i], capacity))
            return false;
        if (isnan(*capacity))
            continue;
        if (span_is(span_of(names[i]), "linkspeedraw|linkspeed"))
            check_label(importer, values, *capacity);
        return true;
    }
    return read_drawn_speed(importer, values, capacity);
}

/* Routing refuses a weight that is not positive; explicit routes have no use for it. */
static bool read_weight(struct importer *importer, const struct values *values, double *weight) {
    int index = values_find(values, importer->weight_name ? importer->weight_name : "weight");
    if (index == NONE && !importer->weight_name)
        index = values_find(values, "cost");
    *weight = 1;
    if (index == NONE || importer->ignores_weights || is_not_a_number(values->items[index].value))
        return true;
    const char *problem = parse_quantity(values->items[index].value, QUANTITY_NUMBER, weight);
    return !problem || values_fail(importer->ctx, values, index, problem,
                                   "if it is no routing weight, use --weight-attr NAME or none");
}

/* SNMP's ifSpeed has 32 bits. Above that an agent should give its largest value, but some wrap. */
static void check_snmp_speed(struct importer *importer, const struct link *link) {
    static const double usual[] = {5e9,  10e9, 20e9,  25e9,  30e9,  40e9,
                                   50e9, 80e9, 100e9, 200e9, 400e9, 800e9};
    const double wrap = 4294967296.0;
    double meant = link->capacity >= 4294e6 && link->capacity <= 4295e6 ? INFINITY : 0;
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        meant = link->capacity == fmod(usual[i], wrap) ? usual[i] : meant;
    if (meant > 0 && finding_add(&importer->snmp_speeds, link->origin))
        name_list_add(&importer->snmp_speeds.examples, "%.0f is %s%s", link->capacity,
                      isinf(meant) ? "the ceiling" : "what is left of ",
                      isinf(meant) ? "" : format_quantity(meant, QUANTITY_RATE).text);
}

bool read_link_quantities(struct importer *importer, const struct values *values,
                          struct link *link) {
    if (!read_link_capacity(importer, values, &link->capacity))
        return false;
    check_snmp_speed(importer, link);
    if (isnan(link->capacity))
        link->capacity = importer->request->link_capacity;
    return read_buffer(importer, values, &link->buffer, &link->buffer_is_time,
                       &link->buffer_is_given) &&
           read_weight(importer, values, &link->weight);
}

void report_speed_findings(struct importer *importer) {
    struct finding *found = &importer->contradicted;
    if (found->count)
        warn_at(importer->ctx, found->first,
                "the label contradicts the stored speed on %d link%s: %s. The stored speed counts; "
                "--capacity-attr LinkLabel uses the labels instead",
                found->count, found->count == 1 ? "" : "s",
                name_list_text(&found->examples, "and"));
    found = &importer->snmp_speeds;
    if (found->count)
        warn_at(
            importer->ctx, found->first,
            "the capacity of %d link%s looks like SNMP's ifSpeed, which cannot pass 4.295G: %s. "
            "It counts as written; export ifHighSpeed, which is in Mbit/s",
            found->count, found->count == 1 ? "" : "s", name_list_text(&found->examples, "and"));
    found = &importer->from_labels;
    if (found->count)
        warn_at(importer->ctx, found->first, "read the capacity of %d link%s from the label: %s%s",
                found->count, found->count == 1 ? "" : "s", name_list_text(&found->examples, "and"),
                found->count == 1 ? "" : ", and so on");
}
