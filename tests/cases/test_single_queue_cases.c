/* The reference values of single-queue.json, which a separate program computed. */
#include "tests/studies/mux/runs.h"

#include <jansson.h>
#include <stdlib.h>

enum { CASE_COUNT = 28 };

static double field(const json_t *object, const char *name) {
    return json_number_value(json_object_get(object, name));
}

/* The caller frees the text. */
static char *class_rows(const json_t *classes) {
    static const char *const names[] = {"model", "sources",  "rate", "load",
                                        "beta",  "duration", "burst"};
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    for (size_t row = 0; row < json_array_size(classes); row++) {
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const json_t *value = json_object_get(json_array_get(classes, row), names[i]);
            fprintf(stream, ",%s", json_is_string(value) ? json_string_value(value) : "");
            if (json_is_number(value))
                fprintf(stream, "%.17g", json_number_value(value));
        }
        fputc('\n', stream);
    }
    fclose(stream);
    return text;
}

static void check_values(const buftail_value *tree, json_t *expected, double tolerance) {
    const char *name;
    json_t *value;
    json_object_foreach(expected, name, value) {
        if (json_is_string(value))
            assert_string_equal(text_at(tree, name), json_string_value(value));
        else
            assert_near(number_at(tree, name), json_number_value(value), tolerance);
    }
}

static void check_boundary(const buftail_value *tree, const json_t *largest) {
    const buftail_value *boundary = buftail_value_field(tree, "boundary");
    assert_int_equal(buftail_value_size(boundary), json_array_size(largest));
    for (size_t i = 0; i < json_array_size(largest); i++) {
        const buftail_value *row = buftail_value_at(boundary, i);
        assert_near(number_at(row, "0"), (double)i, 0);
        assert_near(number_at(row, "1"), json_number_value(json_array_get(largest, i)), 0);
    }
}

static void check_case(struct scratch *scratch, const json_t *known) {
    char *rows = class_rows(json_object_get(known, "classes"));
    double capacity = field(known, "capacity"), buffer = field(known, "buffer");
    json_t *expected = json_object_get(known, "expect");
    if (json_object_get(known, "target")) {
        check_boundary(run_region(scratch, rows, "capacity=%.17g buffer=%.17g max-overflow=%g",
                                  capacity, buffer, field(known, "target")),
                       json_object_get(expected, "largest_n2"));
    } else {
        const buftail_value *tree =
            run_mux(scratch, rows, "capacity=%.17g buffer=%.17g", capacity, buffer);
        check_values(tree, expected, field(known, "rtol"));
        check_values(tree, json_object_get(known, "extra"), field(known, "rtol"));
        assert_written(scratch, "table", text_at(tree, "regime"));
        assert_written(scratch, "csv", text_at(tree, "regime"));
    }
    free(rows);
}

static void every_case_agrees(void **state) {
    json_t *cases = json_load_file("tests/cases/single-queue.json", 0, NULL);
    assert_int_equal(json_array_size(cases), CASE_COUNT);
    for (size_t i = 0; i < CASE_COUNT; i++)
        check_case(*state, json_array_get(cases, i));
    json_decref(cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(every_case_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
