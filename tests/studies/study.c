#include "tests/studies/study.h"

#include <math.h>
#include <string.h>

static void set_options(buftail_context *ctx, char *list) {
    char *rest;
    for (char *name = strtok_r(list, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *sign = strchr(name, '=');
        if (sign)
            *sign = '\0';
        assert_succeeds(ctx, buftail_option_set(ctx, name, sign ? sign + 1 : NULL));
    }
}

struct study study_run(study_call *call, const char *path, const char *options, ...) {
    char list[1024];
    va_list values;
    va_start(values, options);
    vsnprintf(list, sizeof list, options, values);
    va_end(values);
    struct study study = {.ctx = buftail_context_new()};
    set_options(study.ctx, list);
    study.model = buftail_model_read(study.ctx, path);
    assert_succeeds(study.ctx, study.model);
    study.result = call(study.ctx, study.model);
    assert_succeeds(study.ctx, study.result);
    study.root = buftail_result_value(study.ctx, study.result);
    assert_succeeds(study.ctx, study.root);
    return study;
}

void study_free(struct study *study) {
    buftail_result_free(study->result);
    buftail_model_free(study->model);
    buftail_context_free(study->ctx);
}

const char *study_save(struct scratch *scratch, const struct study *study, const char *format) {
    const char *path = scratch_file(scratch, "");
    assert_succeeds(study->ctx, buftail_result_save(study->ctx, study->result, format, path));
    return path;
}

double number_at(const buftail_value *value, const char *path) {
    return buftail_value_number(value_at_path(value, path));
}

const char *text_at(const buftail_value *value, const char *path) {
    const char *text = buftail_value_text(value_at_path(value, path));
    return text ? text : "";
}

size_t size_at(const buftail_value *value, const char *path) {
    return buftail_value_size(value_at_path(value, path));
}

const buftail_value *queue_named(const struct study *study, const char *name) {
    const buftail_value *queues = buftail_value_field(study->root, "queues");
    for (size_t i = 0; i < buftail_value_size(queues); i++)
        if (strcmp(text_at(buftail_value_at(queues, i), "name"), name) == 0)
            return buftail_value_at(queues, i);
    return NULL;
}

void assert_after_equals(const struct study *change, const struct study *analysis) {
    static const char *const fields[] = {"capacity", "load", "kappa", "tail_exponent"};
    const buftail_value *pairs = buftail_value_field(change->root, "queues");
    size_t count = 0;
    for (size_t i = 0; i < buftail_value_size(pairs); i++) {
        const buftail_value *after = buftail_value_field(buftail_value_at(pairs, i), "after");
        if (!*text_at(after, "name"))
            continue;
        const buftail_value *expected = queue_named(analysis, text_at(after, "name"));
        assert_non_null(expected);
        assert_string_equal(text_at(after, "status"), text_at(expected, "status"));
        for (size_t f = 0; f < COUNT_OF(fields); f++)
            assert_near(number_at(after, fields[f]), number_at(expected, fields[f]), 1e-12);
        count++;
    }
    assert_int_equal(count, size_at(analysis->root, "queues"));
}
