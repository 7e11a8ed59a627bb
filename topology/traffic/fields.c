#include "topology/traffic/fields.h"

#include "topology/traffic/traffic.h"

#include <math.h>

#define MOST_SOURCES 1e12
/* Sums and products of the numbers in this range stay finite and above 0. */
#define SMALLEST 1e-100
#define LARGEST 1e100

static const struct column_spec kinds[FIELD_COUNT] = {
    [FIELD_NAME] = {"name",
                    .spellings =
                        "name|class|classname|trafficclass|profile|label|service|application|id"},
    [FIELD_SHARE] = {"share", .spellings = "share|fraction|proportion", .numeric = true},
    [FIELD_LOAD] = {"load",
                    .spellings =
                        "load|meanload|offeredload|demand|meanrate|traffic|bandwidth|volume|value",
                    .numeric = true, .quantity = QUANTITY_RATE},
    [FIELD_RATE] = {"rate", .spellings = "rate|sessionrate|flowrate|peakrate|peak", .numeric = true,
                    .quantity = QUANTITY_RATE},
    [FIELD_BETA] = {"beta", .spellings = "beta|β", .numeric = true},
    [FIELD_ALPHA] = {"alpha", .spellings = "alpha|α|paretoshape|shape", .numeric = true},
    [FIELD_DURATION] = {"duration",
                        .spellings = "duration|meanduration|sessionduration|holdingtime",
                        .numeric = true, .quantity = QUANTITY_TIME},
    [FIELD_TRANSPORT] = {"transport", .spellings = "transport"},
    [FIELD_RTT] = {"rtt", .spellings = "rtt|roundtrip|roundtriptime", .numeric = true,
                   .quantity = QUANTITY_TIME},
    [FIELD_PRIORITY] = {"priority", .spellings = "priority"},
    [FIELD_ROUTE] = {"route", .spellings = "route|path"},
    [FIELD_SOURCE] = {"source",
                      .spellings = "source|src|from|origin|ingress|sourcenode|srcnode|fromnode"},
    [FIELD_TARGET] = {"target", .spellings = "target|dst|to|destination|dest|egress|sink|"
                                             "targetnode|dstnode|tonode|destinationnode"},
    [FIELD_ARRIVALS] = {"arrivals", .spellings = "arrivals|arrivalrate", .numeric = true,
                        .quantity = QUANTITY_FREQUENCY},
    [FIELD_MODEL] = {"model", .spellings = "model|trafficmodel"},
    [FIELD_SOURCES] = {"sources", .spellings = "sources|sourcecount|numberofsources",
                       .numeric = true},
    [FIELD_BURST] = {"burst", .spellings = "burst|burstsize|bucket|bucketdepth", .numeric = true,
                     .quantity = QUANTITY_SIZE},
};

/* What `fit` writes beside its estimates. */
#define FIT_REMARKS "betalow|betahigh|flows|tailflows|tailstart|verdict"

const struct column_set class_columns = {kinds, FIELD_COUNT, FIT_REMARKS};
const struct column_set mix_columns = {kinds, FIELD_ROUTE, FIT_REMARKS};

bool is_class_field(const char *name) {
    return heading_kind(&class_columns, name, NULL) != NO_COLUMN;
}

/* A drawing program may give any node a "path", so only "route" itself counts here. */
bool fields_describe_class(const struct attribute *fields, int count) {
    bool source = false, target = false;
    for (int i = 0; i < count; i++) {
        if (!fields[i].value || !*skip_spaces(fields[i].value))
            continue;
        if (heading_is(fields[i].name, "route"))
            return true;
        source = source || heading_is(fields[i].name, kinds[FIELD_SOURCE].spellings);
        target = target || heading_is(fields[i].name, kinds[FIELD_TARGET].spellings);
    }
    return source && target;
}

struct class_fields blank_fields(struct origin where) {
    struct class_fields fields = {.where = where};
    for (int f = 0; f < FIELD_COUNT; f++) {
        fields.text[f] = "";
        fields.number[f] = NAN;
    }
    return fields;
}

static const char *range_problem(enum class_field field, double value) {
    bool may_be_zero = field == FIELD_LOAD || field == FIELD_ARRIVALS || field == FIELD_SHARE ||
                       field == FIELD_SOURCES || field == FIELD_RTT;
    if (field == FIELD_ALPHA && value <= 1)
        return "must be above 1, or the mean duration is infinite (alpha = 1 + beta)";
    if (field == FIELD_BETA && value <= 0)
        return "must be above 0, or the mean duration is infinite; write inf for a light tail";
    if (value < 0 || (value == 0 && !may_be_zero))
        return may_be_zero ? "must be 0 or more" : "must be above 0";
    if (isinf(value))
        return field == FIELD_ALPHA || field == FIELD_BETA ? NULL : "must be finite";
    if (field == FIELD_SOURCES && (value != floor(value) || value > MOST_SOURCES))
        return "must be a whole number, at most 1e12";
    if (value > LARGEST || (value > 0 && value < SMALLEST))
        return "must lie between 1e-100 and 1e100";
    return NULL;
}

/* In doubles 1.4 - 1 is not 0.4, so the difference is rounded to the digits that alpha had. */
static double beta_of(double alpha) {
    double rounded = round((alpha - 1) * 1e14) / 1e14;
    return alpha < 10 && rounded > 0 ? rounded : alpha - 1;
}

bool check_fields(buftail_context *ctx, struct class_fields *fields) {
    double *number = fields->number;
    for (enum class_field f = 0; f < FIELD_COUNT; f++) {
        const char *problem = isnan(number[f]) ? NULL : range_problem(f, number[f]);
        if (problem)
            return fail_at(ctx, fields->where, "%s '%.200s' %s", kinds[f].name, fields->text[f],
                           problem);
    }
    if (isnan(number[FIELD_ALPHA]))
        return true;
    double beta = beta_of(number[FIELD_ALPHA]);
    if (fabs(beta - number[FIELD_BETA]) > 1e-6)
        return fail_at(ctx, fields->where,
                       "alpha '%.200s' is not 1 + beta '%.200s'; give only one of them",
                       fields->text[FIELD_ALPHA], fields->text[FIELD_BETA]);
    if (isnan(number[FIELD_BETA]))
        number[FIELD_BETA] = beta;
    return true;
}

bool fields_from_row(struct table *table, const struct table_column *columns, int count,
                     struct class_fields *fields) {
    *fields = blank_fields(table->row.where);
    for (int f = 0; f < count; f++) {
        if (columns[f].index == NO_COLUMN)
            continue;
        fields->text[f] = table_text(table, &columns[f]);
        if (kinds[f].numeric && !table_number(table, &columns[f], &fields->number[f]))
            return false;
    }
    return check_fields(table->ctx, fields);
}

bool fields_from_attributes(buftail_context *ctx, const struct attribute *attributes, int count,
                            struct unit load_unit, struct origin where,
                            struct class_fields *fields) {
    struct table_column columns[FIELD_COUNT];
    columns_clear(&class_columns, columns);
    for (int i = 0; i < count; i++)
        if (attributes[i].value && *skip_spaces(attributes[i].value) &&
            !columns_offer(ctx, &class_columns, attributes[i].name, i, where, columns))
            return false;
    if (!columns[FIELD_LOAD].has_unit)
        columns[FIELD_LOAD].unit = load_unit;
    *fields = blank_fields(where);
    for (int f = 0; f < FIELD_COUNT; f++) {
        if (columns[f].index == NO_COLUMN)
            continue;
        const char *text = fields->text[f] = skip_spaces(attributes[columns[f].index].value);
        const char *problem =
            kinds[f].numeric
                ? parse_quantity_in(text, kinds[f].quantity, columns[f].unit, &fields->number[f])
                : NULL;
        if (problem)
            return fail_at(ctx, where, "%s '%.200s': %s", kinds[f].name, text, problem);
    }
    return check_fields(ctx, fields);
}
