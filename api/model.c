/* Public calls that read or build a model. */
#include "api/call.h"
#include "api/options/reading.h"
#include "topology/traffic/traffic.h"

#include <stdlib.h>

buftail_model *buftail_model_read(buftail_context *ctx, const char *path) {
    locale_t previous = context_enter(ctx);
    buftail_model *model =
        require_argument(ctx, path, "path") ? read_model_by_options(ctx, path) : NULL;
    context_leave(previous);
    return model;
}

buftail_model *buftail_model_new(buftail_context *ctx) {
    locale_t previous = context_enter(ctx);
    buftail_model *model = model_new(ctx);
    context_leave(previous);
    return model;
}

bool buftail_model_add_node(buftail_context *ctx, buftail_model *model, const char *name,
                            double capacity) {
    locale_t previous = context_enter(ctx);
    bool added = require_argument(ctx, model, "model") && require_argument(ctx, name, "name") &&
                 model_add_node(ctx, model, name, capacity);
    context_leave(previous);
    return added;
}

bool buftail_model_add_link(buftail_context *ctx, buftail_model *model, const char *from,
                            const char *to, double capacity, bool directed) {
    locale_t previous = context_enter(ctx);
    bool added = require_argument(ctx, model, "model") && require_argument(ctx, from, "node") &&
                 require_argument(ctx, to, "node") &&
                 model_add_link(ctx, model, from, to, capacity, directed);
    context_leave(previous);
    return added;
}

static bool add_class(buftail_context *ctx, buftail_model *model, const char *const *fields) {
    size_t count = 0;
    for (; fields[2 * count]; count++)
        if (!is_class_field(fields[2 * count]))
            return fail(ctx, BUFTAIL_BAD_USAGE, "a class has no field '%s'", fields[2 * count]);
        else if (!require_argument(ctx, fields[2 * count + 1], fields[2 * count]))
            return false;
    struct attribute *attributes = allocate(ctx, count, sizeof *attributes);
    if (!attributes)
        return false;
    for (size_t i = 0; i < count; i++)
        attributes[i] = (struct attribute){.name = fields[2 * i], .value = fields[2 * i + 1]};
    struct traffic_request request = read_traffic_request(ctx);
    struct traffic_builder *builder = traffic_builder_open(ctx, model, &request);
    bool added = builder && traffic_add_fields(builder, attributes, (int)count, (struct origin){0});
    traffic_builder_close(builder);
    free(attributes);
    return added;
}

bool buftail_model_add_class_fields(buftail_context *ctx, buftail_model *model,
                                    const char *const *fields) {
    locale_t previous = context_enter(ctx);
    bool added = require_argument(ctx, model, "model") &&
                 require_argument(ctx, fields, "list of fields") && add_class(ctx, model, fields);
    context_leave(previous);
    return added;
}

bool buftail_model_add_class(buftail_context *ctx, buftail_model *model, const char *name,
                             const char *route, double rate, double load, double beta) {
    struct short_text numbers[] = {format_exact(rate), format_exact(load), format_exact(beta)};
    const char *fields[] = {"name", name ? name : "", "route", route,
                            "rate", numbers[0].text,  "load",  numbers[1].text,
                            "beta", numbers[2].text,  NULL};
    return buftail_model_add_class_fields(ctx, model, fields);
}
