/* What the traffic readers share. */
#ifndef TOPOLOGY_TRAFFIC_BUILDER_H
#define TOPOLOGY_TRAFFIC_BUILDER_H

#include "topology/traffic/fields.h"
#include "topology/traffic/mix.h"
#include "topology/traffic/route.h"
#include "topology/traffic/series.h"
#include "topology/traffic/traffic.h"

/* Things that get one warning for all, with their number and the place of the first. */
enum remark {
    ZERO_DEMAND,
    DIAGONAL,
    TOTAL,
    REPEATED_NAME,
    REPEATED_PAIR,
    UNUSED_SOURCES,
    REMARK_COUNT
};

struct traffic_builder {
    buftail_context *ctx;
    buftail_model *model;
    struct traffic_request request;
    struct unit load_unit;
    bool without_routes, allows_bare, combining;
    bool has_times; /* the table has a column of them, which shows its repeats */
    struct series_set series;
    struct last_route last_route;
    struct profile defaults; /* from the options */
    struct mix mix;
    int first_class;
    int *namesakes; /* for each class, how many later ones wanted its name */
    size_t namesake_count, namesake_room;
    struct {
        long count;
        struct origin first;
    } remarks[REMARK_COUNT];
};

static inline void builder_remark(struct traffic_builder *builder, enum remark remark,
                                  struct origin where) {
    if (builder->remarks[remark].count++ == 0)
        builder->remarks[remark].first = where;
}

bool builder_add(struct traffic_builder *builder, const struct class_fields *fields);

/* A demand whose ends, route and origin are known, with the sessions of the mix or the options. */
bool builder_add_load(struct traffic_builder *builder, const struct traffic_class *placed,
                      double load);

/* If the request combines rows, those added between these two are held back until the second. */
void begin_combining(struct traffic_builder *builder);
bool add_combined(struct traffic_builder *builder);

/* Gives a column of loads the request's unit unless it has one, and warns if its heading speaks of
 * an amount and not a rate. */
void settle_load_unit(const struct traffic_builder *builder, const char *heading,
                      struct origin where, struct table_column *column);

/* Gives the class its name, or one made from its ends, and "/profile" unless that is NULL. */
bool name_class(struct traffic_builder *builder, const char *given, const char *profile,
                struct traffic_class *named);

/* Sets the numbers of a class whose model is set: from its fields, else the profile, else the
 * options. */
bool set_parameters(struct traffic_builder *builder, const struct class_fields *fields,
                    const struct profile *profile, struct traffic_class *filled);

/* Likewise its transport, round trip and priority. */
bool set_service(const struct traffic_builder *builder, const struct class_fields *fields,
                 const struct profile *profile, struct traffic_class *filled);

bool parse_traffic_model(buftail_context *ctx, const struct class_fields *fields,
                         enum traffic_model *model);

/* True for a row in which most headings are nodes. */
bool is_matrix_header(const buftail_model *model, const struct row *row);
bool add_matrix(struct traffic_builder *builder, struct table *table);

#endif
