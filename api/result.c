/* Public calls that write a result or walk its tree. A buftail_value is a json_t. */
#include "api/call.h"
#include "api/options/writing.h"
#include "reports/save.h"

#include <float.h>
#include <math.h>

static bool can_write(buftail_context *ctx, const buftail_result *result, const char *format) {
    return require_argument(ctx, result, "result") && require_argument(ctx, format, "format");
}

bool buftail_result_write(buftail_context *ctx, const buftail_result *result, const char *format,
                          FILE *stream) {
    locale_t previous = context_enter(ctx);
    struct write_request request = read_write_request(ctx, format);
    bool written = can_write(ctx, result, format) && require_argument(ctx, stream, "stream") &&
                   write_result(ctx, result, &request, stream);
    context_leave(previous);
    return written;
}

bool buftail_result_save(buftail_context *ctx, const buftail_result *result, const char *format,
                         const char *path) {
    locale_t previous = context_enter(ctx);
    struct write_request request = read_write_request(ctx, format);
    bool saved = can_write(ctx, result, format) && require_argument(ctx, path, "path") &&
                 result_save(ctx, result, &request, path);
    context_leave(previous);
    return saved;
}

static void keep_tree(buftail_context *ctx, buftail_result *result) {
    struct report out = {.ctx = ctx, .keep_infinity = true};
    json_t *tree = result_json(&out, result).value;
    if (keep_going(ctx))
        result->tree = tree;
    else
        json_decref(tree);
    arena_free(&out.arena);
}

const buftail_value *buftail_result_value(buftail_context *ctx, buftail_result *result) {
    locale_t previous = context_enter(ctx);
    if (require_argument(ctx, result, "result") && !result->tree)
        keep_tree(ctx, result);
    context_leave(previous);
    return result ? (const buftail_value *)result->tree : NULL;
}

static const json_t *as_json(const buftail_value *value) { return (const json_t *)value; }

static bool is_unknown(const buftail_value *value) {
    return json_real_value(as_json(value)) == UNKNOWN_IN_TREE;
}

buftail_value_type buftail_value_type_of(const buftail_value *value) {
    static const buftail_value_type types[] = {
        [JSON_OBJECT] = BUFTAIL_OBJECT, [JSON_ARRAY] = BUFTAIL_LIST,
        [JSON_STRING] = BUFTAIL_TEXT,   [JSON_INTEGER] = BUFTAIL_INTEGER,
        [JSON_REAL] = BUFTAIL_REAL,     [JSON_TRUE] = BUFTAIL_BOOLEAN,
        [JSON_FALSE] = BUFTAIL_BOOLEAN, [JSON_NULL] = BUFTAIL_NULL};
    return value && !is_unknown(value) ? types[json_typeof(as_json(value))] : BUFTAIL_NULL;
}

const char *buftail_value_next_name(const buftail_value *object, const char *previous) {
    json_t *fields = (json_t *)object;
    return json_object_iter_key(
        previous ? json_object_iter_next(fields, json_object_iter_at(fields, previous))
                 : json_object_iter(fields));
}

const buftail_value *buftail_value_field(const buftail_value *object, const char *name) {
    return (const buftail_value *)json_object_get(as_json(object), name);
}

const buftail_value *buftail_value_at(const buftail_value *list, size_t index) {
    return (const buftail_value *)json_array_get(as_json(list), index);
}

size_t buftail_value_size(const buftail_value *list) { return json_array_size(as_json(list)); }

const char *buftail_value_text(const buftail_value *value) {
    return json_string_value(as_json(value));
}

bool buftail_value_is_true(const buftail_value *value) { return json_is_true(as_json(value)); }

double buftail_value_number(const buftail_value *value) {
    if (json_is_null(as_json(value)))
        return INFINITY;
    if (!json_is_number(as_json(value)) || is_unknown(value))
        return NAN;
    double number = json_number_value(as_json(value));
    return fabs(number) == DBL_MAX ? copysign(INFINITY, number) : number;
}
