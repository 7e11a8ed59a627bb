#include "topology/traffic/builder.h"

#include "topology/traffic/route.h"

#include <math.h>
#include <stdlib.h>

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
    if (!request->mix_path || mix_read(ctx, request->mix_path, &request->tables, &builder->mix))
        return builder;
    traffic_builder_close(builder);
    return NULL;
}

void builder_remark(struct traffic_builder *builder, enum remark remark, struct origin where) {
    if (builder->remarks[remark].count++ == 0)
        builder->remarks[remark].first = where;
}

static void warn_of_remarks(const struct traffic_builder *builder) {
    static const struct {
        const char *verb, *noun, *rest;
    } wording[REMARK_COUNT] = {
        [ZERO_DEMAND] = {"skipped", "zero demand", ""},
        [DIAGONAL] = {"skipped", "demand", " on the matrix's diagonal"},
        [TOTAL] = {"skipped", "line", " of totals"},
        [REPEATED_NAME] = {"numbered", "repeated class name", ", as in 'web#2'"},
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
    if (builder->mix.count && !builder->split_count &&
        builder->model->class_count > builder->first_class)
        warn_user(builder->ctx,
                  "--mix is not used, since no class of sessions lacks a rate or a beta");
}

void traffic_builder_close(struct traffic_builder *builder) {
    if (!builder)
        return;
    if (keep_going(builder->ctx))
        warn_of_remarks(builder);
    mix_free(&builder->mix);
    free(builder->namesakes);
    free(builder);
}

static bool add_part(struct traffic_builder *builder, const struct class_fields *fields,
                     const struct profile *profile, struct traffic_class part) {
    return set_parameters(builder, fields, profile, &part) &&
           name_class(builder, fields->text[FIELD_NAME], profile->name, &part) &&
           model_add_class(builder->ctx, builder->model, &part);
}

static bool add_placed(struct traffic_builder *builder, const struct class_fields *fields,
                       const struct traffic_class *placed) {
    const double *number = fields->number;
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
    builder->split_count++;
    for (size_t p = 0; p < builder->mix.count; p++)
        if (!add_part(builder, fields, &builder->mix.profiles[p], *placed))
            return false;
    return true;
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
    if (*route && !parse_route(builder->ctx, builder->model, route, fields->where, placed))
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
    return fields_from_attributes(builder->ctx, fields, count, where, &read) &&
           builder_add(builder, &read);
}

bool traffic_add_demand(struct traffic_builder *builder, int source, int target, double load,
                        struct origin where) {
    struct class_fields fields = blank_fields(where);
    fields.number[FIELD_LOAD] = load;
    struct traffic_class placed = {.source = source, .target = target, .origin = where};
    return add_placed(builder, &fields, &placed);
}
