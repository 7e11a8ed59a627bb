#include "tests/studies/mux/runs.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static buftail_result *last_result;

static void set_options(buftail_context *ctx, char *options) {
    for (size_t i = 0; buftail_option_at("mux", i); i++)
        buftail_option_clear(ctx, buftail_option_name(buftail_option_at("mux", i)));
    buftail_option_clear(ctx, "vary");
    char *rest;
    for (char *word = strtok_r(options, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(word, '=');
        if (value)
            *value++ = '\0';
        assert_succeeds(ctx, buftail_option_set(ctx, word, value));
    }
}

static buftail_result *try_study(struct scratch *scratch, queue_study *study, const char *rows,
                                 char *options) {
    struct arena arena = {0};
    scratch_reset(scratch);
    set_options(scratch->ctx, options);
    const char *path =
        rows ? scratch_file(scratch, arena_format(scratch->ctx, &arena, CLASS_HEADER "%s", rows))
             : NULL;
    buftail_result_free(last_result);
    last_result = study(scratch->ctx, path);
    if (path)
        unlink(scratch->paths[--scratch->path_count]);
    arena_free(&arena);
    return last_result;
}

buftail_result *mux_by_formulas(buftail_context *ctx, const char *path) {
    assert_succeeds(ctx, buftail_option_set(ctx, "no-estimate", NULL));
    return buftail_mux(ctx, path);
}

const buftail_value *run_study(struct scratch *scratch, queue_study *study, const char *rows,
                               const char *options, ...) {
    char words[MESSAGE_SIZE];
    va_list values;
    va_start(values, options);
    vsnprintf(words, sizeof words, options, values);
    va_end(values);
    assert_succeeds(scratch->ctx, try_study(scratch, study, rows, words));
    const buftail_value *tree = buftail_result_value(scratch->ctx, last_result);
    assert_succeeds(scratch->ctx, tree);
    return tree;
}

void assert_written(struct scratch *scratch, const char *format, const char *part) {
    char *text = result_text(scratch->ctx, last_result, format);
    assert_mentions(text, part);
    free(text);
}

void assert_study_refuses(struct scratch *scratch, queue_study *study, const char *rows,
                          const char *options, buftail_status status, const char *part) {
    char words[MESSAGE_SIZE];
    snprintf(words, sizeof words, "%s", options);
    assert_null(try_study(scratch, study, rows, words));
    assert_contains(buftail_error_message(scratch->ctx), part);
    assert_int_equal(buftail_error_status(scratch->ctx), status);
}

bool has_warning(const buftail_value *tree, const char *caution) {
    const buftail_value *warnings = buftail_value_field(tree, "warnings");
    for (size_t i = 0; i < buftail_value_size(warnings); i++)
        if (strcmp(text_at(buftail_value_at(warnings, i), "caution"), caution) == 0)
            return true;
    return false;
}
