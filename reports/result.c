#include "reports/result.h"

#include <stdlib.h>

enum { JSON_SCHEMA = 1 };

buftail_result *result_new(buftail_context *ctx, const struct result_kind *kind, void *data) {
    if (!data)
        return NULL;
    buftail_result *result = keep_going(ctx) ? allocate(ctx, 1, sizeof *result) : NULL;
    if (result)
        *result = (buftail_result){.kind = kind, .data = data};
    else
        kind->free(data);
    return result;
}

void buftail_result_free(buftail_result *result) {
    if (!result)
        return;
    result->kind->free(result->data);
    buftail_model_free(result->models[1]);
    buftail_model_free(result->models[0]);
    json_decref(result->tree);
    json_decref(result->provenance);
    free(result);
}

bool buftail_result_passes(const buftail_result *result) {
    return result && (!result->kind->passes || result->kind->passes(result->data));
}

const char *given_title(const buftail_result *result) {
    const json_t *options = json_object_get(result->provenance, "options");
    const char *title = json_string_value(json_object_get(options, "title"));
    return title && *skip_spaces(title) ? title : NULL;
}

void put_result(struct json object, const buftail_result *result) {
    put_count(object, "schema", JSON_SCHEMA);
    put_text(object, "command", result->kind->command);
    if (given_title(result))
        put_text(object, "title", given_title(result));
    if (result->provenance &&
        json_object_set_new(object.value, "provenance", json_deep_copy(result->provenance)) != 0)
        fail_memory(object.out->ctx);
    result->kind->json(object, result->data);
}

struct json result_json(struct report *out, const buftail_result *result) {
    struct json root = json_root(out);
    put_result(root, result);
    return root;
}
