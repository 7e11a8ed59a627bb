/* Queues whose cheapest release needs late starts, staggered ends or several rounds of a cycle. A
 * separate search of schedules put each true exponent between at_least and at_most. */
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <jansson.h>
#include <stdlib.h>

#define FOLDER "tests/cases/release/"

static const char *text_of(const json_t *expected, const char *key) {
    return json_string_value(json_object_get(expected, key));
}

static void check_case(void **state) {
    const json_t *expected = *state;
    char path[256];
    buftail_context *ctx = buftail_context_new();
    snprintf(path, sizeof path, FOLDER "%s.csv", text_of(expected, "name"));
    assert_succeeds(ctx, buftail_option_set(ctx, "traffic", path) &&
                             buftail_option_set(ctx, "queue", text_of(expected, "queue")));
    snprintf(path, sizeof path, FOLDER "%s.graphml", text_of(expected, "name"));
    buftail_model *model = buftail_model_read(ctx, path);
    buftail_result *result = model ? buftail_analyze(ctx, model) : NULL;
    assert_succeeds(ctx, result);
    const buftail_value *queue =
        buftail_value_at(buftail_value_field(buftail_result_value(ctx, result), "queues"), 0);
    double exponent = buftail_value_number(buftail_value_field(queue, "tail_exponent"));
    double floor = buftail_value_number(buftail_value_field(queue, "floor"));
    assert_false(costs_less(json_number_value(json_object_get(expected, "at_most")), exponent));
    assert_false(costs_less(floor, json_number_value(json_object_get(expected, "at_least"))));
    assert_int_equal(buftail_value_is_true(buftail_value_field(queue, "bracketed")),
                     floor < exponent);
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
}

int main(void) {
    enum { CASES = 23 };
    json_t *all = json_load_file(FOLDER "expected.json", 0, NULL);
    if (json_array_size(all) != CASES) {
        print_error(FOLDER "expected.json does not hold %d cases\n", CASES);
        return EXIT_FAILURE;
    }
    struct CMUnitTest tests[CASES];
    for (size_t i = 0; i < CASES; i++) {
        json_t *expected = json_array_get(all, i);
        tests[i] = (struct CMUnitTest){text_of(expected, "name"), check_case, NULL, NULL, expected};
    }
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    json_decref(all);
    return failures;
}
