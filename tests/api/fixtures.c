#include "tests/api/fixtures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

buftail_model *tandem_model(buftail_context *ctx) {
    buftail_model *model = buftail_model_new(ctx);
    assert_succeeds(ctx, buftail_model_add_node(ctx, model, "a", 10) &&
                             buftail_model_add_node(ctx, model, "b", 12) &&
                             buftail_model_add_link(ctx, model, "a", "b", INFINITY, true) &&
                             buftail_model_add_class(ctx, model, "one", "a", 3, 3, 0.6) &&
                             buftail_model_add_class(ctx, model, "two", "a>b", 4, 2, 0.3) &&
                             buftail_model_add_class(ctx, model, "three", "b", 1, 2.5, 0.7));
    return model;
}

char *result_text(buftail_context *ctx, const buftail_result *result, const char *format) {
    char *text = NULL;
    size_t size = 0;
    assert_succeeds(ctx, result);
    FILE *stream = open_memstream(&text, &size);
    assert_succeeds(ctx, buftail_result_write(ctx, result, format, stream));
    fclose(stream);
    return text;
}

const buftail_value *value_at_path(const buftail_value *value, const char *path) {
    while (*path) {
        char step[64], *end;
        size_t length = strcspn(path, ".");
        snprintf(step, sizeof step, "%.*s", (int)length, path);
        size_t index = strtoul(step, &end, 10);
        value = *end ? buftail_value_field(value, step) : buftail_value_at(value, index);
        path += length + (path[length] == '.');
    }
    return value;
}

static bool starts_with(const char *text, const char *part) {
    for (; *part; part++, text++)
        if (*text != *part && !(*text == '\n' && *part == ' '))
            return false;
    return true;
}

void assert_mentions(const char *text, const char *part) {
    for (const char *rest = text; *rest; rest++)
        if (starts_with(rest, part))
            return;
    fail_msg("no \"%s\" in:\n%s", part, text);
}
