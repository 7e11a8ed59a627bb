#include "reports/write/json.h"

#include "reports/write/unicode.h"

#include <float.h>
#include <math.h>

struct json json_root(struct report *out) {
    struct json root = {out, json_object()};
    if (!root.value)
        fail_memory(out->ctx);
    return root;
}

/* jansson frees the value, and reports a failure, when either it or the parent is NULL. */
static struct json put(struct json parent, const char *key, json_t *value) {
    int failed = key ? json_object_set_new(parent.value, valid_text(parent.out, key), value)
                     : json_array_append_new(parent.value, value);
    if (failed)
        fail(parent.out->ctx, BUFTAIL_NO_MEMORY, "out of memory while adding '%s' to the result",
             key ? key : "an item");
    return (struct json){parent.out, failed ? NULL : value};
}

struct json put_object(struct json parent, const char *key) {
    return put(parent, key, json_object());
}

struct json put_list(struct json parent, const char *key) {
    return put(parent, key, json_array());
}

struct json member_of(struct json parent, const char *key) {
    return (struct json){parent.out, json_object_get(parent.value, key)};
}

void put_text(struct json parent, const char *key, const char *text) {
    put(parent, key, text ? json_string_nocheck(valid_text(parent.out, text)) : json_null());
}

void put_number(struct json parent, const char *key, double number) {
    if (isinf(number) && parent.out->keep_infinity)
        number = copysign(DBL_MAX, number);
    put(parent, key, isfinite(number) ? json_real(number) : json_null());
}

void put_exponent(struct json parent, const char *key, double exponent) {
    put_number(parent, key,
               isnan(exponent) && parent.out->keep_infinity ? UNKNOWN_IN_TREE : exponent);
}

void put_count(struct json parent, const char *key, int64_t count) {
    put(parent, key, json_integer(count));
}

void put_flag(struct json parent, const char *key, bool flag) {
    put(parent, key, json_boolean(flag));
}

void put_long_list(struct json root, struct long_list list) {
    if (root.out->long_list) {
        *root.out->long_list = list;
        return;
    }
    struct json items = put_list(root, list.key);
    for (int i = 0; i < list.count && keep_going(root.out->ctx); i++)
        list.put_item(items, list.data, i);
}

void put_null(struct json parent, const char *key) { put(parent, key, json_null()); }
