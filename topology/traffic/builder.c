#include "topology/traffic/builder.h"

#include "topology/traffic/route.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct traffic_builder *traffic_builder_open(buftail_context *ctx, buftail_model *model,
                                             const struct traffic_request *request) {
    struct traffic_builder *builder = allocate(ctx, 1, sizeof *builder);
    if (!builder)
        return NULL;
    builder->ctx = ctx;
    builder->model = model;
    builder->first_class = model->class_count;
    builder->request = *request;
    builder->defaults = (struct profile){
        .share = 1, .rate = request->rate, .beta = request->beta, .duration = request->duration};
    builder->load_unit = BASE_UNIT;
    const char *problem =
        request->load_unit ? parse_load_unit(request->load_unit, &builder->load_unit) : NULL;
    if (problem)
        fail(ctx, BUFTAIL_BAD_USAGE, "--traffic-unit '%s': %s", request->load_unit, problem);
    else if (!request->mix_path ||
             mix_read(ctx, request->mix_path, &request->tables, &builder->mix))
        return builder;
    traffic_builder_close(builder);
    return NULL;
}

void traffic_allow_bare(struct traffic_builder *builder, bool allowed) {
    const struct traffic_request *request = &builder->request;
    builder->allows_bare =
        allowed && isnan(request->rate) && isnan(request->beta) && !request->mix_path;
}

/* "volume", "bytes" or "traffic (Gbit)", but not "volume (Gbit/s)". */
static bool names_an_amount(const char *heading) {
    struct heading_key key = heading_key(heading);
    struct unit unit;
    if (heading_unit(heading, QUANTITY_SIZE, &unit) && !unit.prefix_only && !strchr(heading, '/'))
        return true;
    return (strstr(key.text, "volume") || strstr(key.text, "byte") || strstr(key.text, "octet")) &&
           !heading_unit(heading, QUANTITY_RATE, &unit);
}

void settle_load_unit(const struct traffic_builder *builder, const char *heading,
                      struct origin where, struct table_column *column) {
    if (!column->has_unit && builder->request.load_unit)
        column->unit = builder->load_unit;
    else if (names_an_amount(heading))
        warn_at(
            builder->ctx, where,
            "'%.200s' sounds like an amount, but is read as a rate per second; for amounts, head "
            "the column 'load' and give their unit and period, as in --traffic-unit GB/5min",
            heading);
}

static void warn_of_remarks(const struct traffic_builder *builder) {
    static const struct {
        const char *verb, *noun, *rest;
    } wording[REMARK_COUNT] = {
        [ZERO_DEMAND] = {"skipped", "zero demand", ""},
        [DIAGONAL] = {"skipped", "demand", " on the matrix's diagonal"},
        [TOTAL] = {"skipped", "line", " of totals"},
        [REPEATED_NAME] = {"numbered", "repeated class name", ", as in 'web#2'"},
        [REPEATED_PAIR] = {"added", "repeated demand",
                           " to the first of the same pair; if they are readings over time, give "
                           "the file as --series, or join them with --combine"},
        [UNUSED_SOURCES] = {"ignored the sources or burst of", "row",
                            " whose model does not use them; a blank model means sessions"},
    };
    for (int r = 0; r < REMARK_COUNT; r++) {
        long count = builder->remarks[r].count;
        if (count)
            warn_at(builder->ctx, builder->remarks[r].first, "%s %ld %s%s%s%s", wording[r].verb,
                    count, wording[r].noun, count == 1 ? "" : "s", wording[r].rest,
                    count == 1 ? "" : " (the first is here)");
    }
    if (!builder->request.more_follows && builder->model->class_count > builder->first_class)
        warn_of_unused_options(builder->ctx, &builder->request, builder->model->used_options);
}

void traffic_builder_close(struct traffic_builder *builder) {
    if (!builder)
        return;
    if (keep_going(builder->ctx))
        warn_of_remarks(builder);
    mix_free(&builder->mix);
    series_set_free(&builder->series);
    last_route_free(&builder->last_route);
    free(builder->namesakes);
    free(builder);
}

/* An option that fills no gap in the mix can only be meant for the demand that is added. */
static struct profile overruled(const struct traffic_builder *builder, struct profile profile) {
    bool fills_rate = false, fills_beta = false, fills_duration = false;
    for (size_t p = 0; p < builder->mix.count; p++) {
        fills_rate |= isnan(builder->mix.profiles[p].rate) != 0;
        fills_beta |= isnan(builder->mix.profiles[p].beta) != 0;
        fills_duration |= isnan(builder->mix.profiles[p].duration) != 0;
    }
    profile.rate = fills_rate || isnan(builder->request.rate) ? profile.rate : NAN;
    profile.beta = fills_beta || isnan(builder->request.beta) ? profile.beta : NAN;
    profile.duration = fills_duration || isnan(builder->request.duration) ? profile.duration : NAN;
    return profile;
}

static void note_defaults(struct traffic_builder *builder, const double *own,
                          const struct profile *profile) {
    bool is_plain = !profile->name;
    builder->model->used_options |=
        (isnan(own[FIELD_RATE]) && (is_plain || isnan(profile->rate)) ? USED_RATE : 0U) |
        (isnan(own[FIELD_BETA]) && (is_plain || isnan(profile->beta)) ? USED_BETA : 0U) |
        (isnan(own[FIELD_DURATION]) && (is_plain || isnan(profile->duration)) ? USED_DURATION : 0U);
}

static bool add_part(struct traffic_builder *builder, const struct class_fields *fields,
                     const struct profile *profile, struct traffic_class part) {
    struct profile used = builder->request.is_addition ? overruled(builder, *profile) : *profile;
    note_defaults(builder, fields->number, &used);
    return set_parameters(builder, fields, &used, &part) &&
           set_service(builder, fields, profile, &part) &&
           name_class(builder, fields->text[FIELD_NAME], profile->name, &part) &&
           model_add_class(builder->ctx, builder->model, &part);
}

static bool add_placed(struct traffic_builder *builder, const struct class_fields *fields,
                       const struct traffic_class *placed) {
    const double *number = fields->number;
    if (builder->combining)
        return series_add(builder->ctx, &builder->series, fields, placed);
    if (number[FIELD_LOAD] == 0 || (isnan(number[FIELD_LOAD]) && number[FIELD_ARRIVALS] == 0)) {
        builder_remark(builder, ZERO_DEMAND, fields->where);
        return true;
    }
    bool complete = !isnan(number[FIELD_RATE]) && !isnan(number[FIELD_BETA]);
    if (!builder->mix.count || complete || placed->model != TRAFFIC_SESSIONS)
        return add_part(builder, fields, &builder->defaults, *placed);
    if (!isnan(number[FIELD_ARRIVALS]))
        return fail_at(builder->ctx, fields->where,
                       "--mix splits a load, not arrivals; give this class a load instead, or its "
                       "own rate and beta");
    builder->model->used_options |= USED_MIX;
    for (size_t p = 0; p < builder->mix.count; p++)
        if (!add_part(builder, fields, &builder->mix.profiles[p], *placed))
            return false;
    return true;
}

void begin_combining(struct traffic_builder *builder) {
    if (builder->request.combine == COMBINE_P95 || builder->request.combine == COMBINE_MAX)
        warn_user(builder->ctx,
                  "--combine %s adds up each pair's own peak, whenever it came, and holds that "
                  "load all the time, which overstates the risk. To judge readings slot by slot, "
                  "give the file as --series",
                  builder->request.combine == COMBINE_P95 ? "p95" : "max");
    builder->combining = builder->request.combine != COMBINE_NONE;
    builder->model->used_options |= USED_COMBINE;
}

bool add_combined(struct traffic_builder *builder) {
    bool added = true;
    builder->combining = false;
    for (size_t i = 0; added && i < builder->series.count; i++) {
        struct demand_series *series = &builder->series.items[i];
        series_combine(series, builder->request.combine);
        added = add_placed(builder, &series->fields, &series->placed);
    }
    series_set_free(&builder->series);
    return added;
}

/* Sets an end from its field; where a route has set it already, the two must agree. */
static bool set_end(struct traffic_builder *builder, const struct class_fields *fields,
                    enum class_field field, int *end) {
    const char *text = fields->text[field];
    const char *role = class_columns.kinds[field].name;
    if (!*text)
        return *end != NONE ||
               fail_at(builder->ctx, fields->where,
                       "this class has no route and no %s; give a route such as 'A > B', or a "
                       "source and a target",
                       role);
    int node = find_route_node(builder->ctx, builder->model, span_of(text), fields->where);
    if (node == NONE)
        return false;
    if (*end != NONE && *end != node)
        return fail_at(builder->ctx, fields->where,
                       "%s '%.200s' is not that end of the route '%.200s'; correct or remove one "
                       "of them",
                       role, text, fields->text[FIELD_ROUTE]);
    *end = node;
    return true;
}

static bool place(struct traffic_builder *builder, const struct class_fields *fields,
                  struct traffic_class *placed) {
    const char *route = fields->text[FIELD_ROUTE];
    if (*route && !parse_next_route(builder->ctx, builder->model, route, fields->where,
                                    &builder->last_route, placed))
        return false;
    if (!set_end(builder, fields, FIELD_SOURCE, &placed->source) ||
        !set_end(builder, fields, FIELD_TARGET, &placed->target))
        return false;
    if (*route || placed->source != placed->target)
        return true;
    placed->route_length = 1;
    placed->route =
        arena_copy(builder->ctx, &builder->model->arena, &placed->source, 1, sizeof(int));
    return placed->route != NULL;
}

bool builder_add(struct traffic_builder *builder, const struct class_fields *fields) {
    struct traffic_class placed = {.source = NONE, .target = NONE, .origin = fields->where};
    return parse_traffic_model(builder->ctx, fields, &placed.model) &&
           (builder->without_routes || place(builder, fields, &placed)) &&
           add_placed(builder, fields, &placed);
}

bool traffic_add_fields(struct traffic_builder *builder, const struct attribute *fields, int count,
                        struct origin where) {
    struct class_fields read;
    return fields_from_attributes(builder->ctx, fields, count, builder->load_unit, where, &read) &&
           builder_add(builder, &read);
}

bool builder_add_load(struct traffic_builder *builder, const struct traffic_class *placed,
                      double load) {
    struct class_fields fields = blank_fields(placed->origin);
    fields.number[FIELD_LOAD] = load;
    return add_placed(builder, &fields, placed);
}

bool traffic_add_demand(struct traffic_builder *builder, int source, int target, double load,
                        struct origin where) {
    return builder_add_load(
        builder, &(struct traffic_class){.source = source, .target = target, .origin = where},
        load);
}
