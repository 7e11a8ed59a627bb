/* A class as it was written down, before defaults and checks. */
#ifndef TOPOLOGY_TRAFFIC_FIELDS_H
#define TOPOLOGY_TRAFFIC_FIELDS_H

#include "support/table/table.h"
#include "topology/model.h"
#include "topology/request.h"

/* The fields of a mix come first, so that they make a set of their own. */
enum class_field {
    FIELD_NAME,
    FIELD_SHARE,
    FIELD_LOAD,
    FIELD_RATE,
    FIELD_BETA,
    FIELD_ALPHA,
    FIELD_DURATION,
    FIELD_TRANSPORT,
    FIELD_RTT,
    FIELD_PRIORITY,
    FIELD_ROUTE,
    FIELD_SOURCE,
    FIELD_TARGET,
    FIELD_ARRIVALS,
    FIELD_MODEL,
    FIELD_SOURCES,
    FIELD_BURST,
    FIELD_COUNT
};

extern const struct column_set class_columns, mix_columns;

/* A missing field is "" and NAN. The numbers are in range, and an alpha has set the beta. */
struct class_fields {
    const char *text[FIELD_COUNT];
    double number[FIELD_COUNT];
    struct origin where;
};

struct class_fields blank_fields(struct origin where);

/* From the table's current row, with the columns of one of the sets above. */
bool fields_from_row(struct table *table, const struct table_column *columns, int count,
                     struct class_fields *fields);

bool fields_from_attributes(buftail_context *ctx, const struct attribute *attributes, int count,
                            struct unit load_unit, struct origin where,
                            struct class_fields *fields);

/* Checks the range of the numbers, and turns an alpha into a beta. */
bool check_fields(buftail_context *ctx, struct class_fields *fields);

/* What is not given is 0, or NAN for the round trip. */
struct given_service {
    enum transport transport;
    int level;
    double rtt;
};

bool parse_service(buftail_context *ctx, const struct class_fields *fields,
                   struct given_service *given);

#endif
