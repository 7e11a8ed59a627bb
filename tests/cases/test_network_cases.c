/* Networks whose answers were found by trying every J, read from files as a user's would be.
 * In expected.json a null queue has no overload at any cost up to searched_up_to. */
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FOLDER "tests/cases/network/"

enum { TEXT_SIZE = 256 };

struct network_case {
    const char *name;
    json_t *expected;
    buftail_context *ctx;
    buftail_model *model;
};

static int read_case(void **state) {
    struct network_case *test = *state;
    char path[TEXT_SIZE];
    test->ctx = buftail_context_new();
    snprintf(path, sizeof path, FOLDER "%s.csv", test->name);
    assert_succeeds(test->ctx, buftail_option_set(test->ctx, "traffic", path));
    snprintf(path, sizeof path, FOLDER "%s.graphml", test->name);
    test->model = buftail_model_read(test->ctx, path);
    assert_succeeds(test->ctx, test->model);
    return 0;
}

static int free_case(void **state) {
    struct network_case *test = *state;
    buftail_model_free(test->model);
    buftail_context_free(test->ctx);
    return 0;
}

static const char *text_of(const buftail_value *object, const char *field) {
    const char *text = buftail_value_text(buftail_value_field(object, field));
    return text ? text : "";
}

static double number_of(const buftail_value *object, const char *field) {
    return buftail_value_number(buftail_value_field(object, field));
}

static const buftail_value *queue_named(buftail_context *ctx, buftail_result *result,
                                        const char *name) {
    assert_succeeds(ctx, result);
    const buftail_value *queues = buftail_value_field(buftail_result_value(ctx, result), "queues");
    for (size_t i = 0; i < buftail_value_size(queues); i++)
        if (strcmp(text_of(buftail_value_at(queues, i), "name"), name) == 0)
            return buftail_value_at(queues, i);
    fail_msg("the result has no queue %s", name);
    return NULL;
}

static void assert_field(const buftail_value *queue, const char *field, double expected) {
    double found = number_of(queue, field);
    if (!(fabs(found - expected) <= 1e-9 * expected))
        fail_msg("queue %s: %s is %.12g, not %.12g", text_of(queue, "name"), field, found,
                 expected);
}

static void check_queue(const buftail_value *queue, const json_t *expected, double searched) {
    if (json_is_null(expected)) {
        assert_true(costs_less(searched, number_of(queue, "kappa_lower")));
        return;
    }
    double kappa = json_number_value(json_object_get(expected, "kappa"));
    assert_field(queue, "kappa", kappa);
    assert_field(queue, "kappa_lower", kappa);
    assert_string_equal(text_of(queue, "status"), "exact");
    assert_int_equal(buftail_value_is_true(buftail_value_field(queue, "critical")),
                     json_is_true(json_object_get(expected, "critical")));
}

static void check_exponents(const struct network_case *test) {
    double searched = json_number_value(json_object_get(test->expected, "searched_up_to"));
    buftail_result *result = buftail_analyze(test->ctx, test->model);
    const char *name;
    json_t *expected;
    json_object_foreach(json_object_get(test->expected, "queues"), name, expected) {
        check_queue(queue_named(test->ctx, result, name), expected, searched);
    }
    buftail_result_free(result);
}

static void set_sessions(buftail_context *ctx, json_t *sessions) {
    char text[TEXT_SIZE] = "";
    size_t used = 0;
    const char *name;
    json_t *count;
    json_object_foreach(sessions, name, count) {
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%s=%g", used ? "," : "", name,
                                 json_number_value(count));
    }
    assert_succeeds(ctx, buftail_option_set(ctx, "sessions", text));
}

static void check_fixed_point(const struct network_case *test, const json_t *expected) {
    set_sessions(test->ctx, json_object_get(expected, "sessions"));
    buftail_result *result = buftail_explain(test->ctx, test->model);
    const json_t *inputs = json_object_get(expected, "input");
    const char *name;
    json_t *scale;
    json_object_foreach(json_object_get(expected, "scale"), name, scale) {
        const buftail_value *queue = queue_named(test->ctx, result, name);
        assert_field(queue, "scale", json_number_value(scale));
        assert_field(queue, "input", json_number_value(json_object_get(inputs, name)));
    }
    buftail_result_free(result);
}

static void check_case(void **state) {
    const struct network_case *test = *state;
    check_exponents(test);
    const json_t *explained = json_object_get(test->expected, "explain");
    if (explained)
        check_fixed_point(test, explained);
}

int main(void) {
    enum { CASES = 41 };
    json_t *all = json_load_file(FOLDER "expected.json", 0, NULL);
    if (json_object_size(all) != CASES) {
        print_error(FOLDER "expected.json does not hold %d cases\n", CASES);
        return EXIT_FAILURE;
    }
    struct network_case cases[CASES];
    struct CMUnitTest tests[CASES];
    size_t count = 0;
    const char *name;
    json_t *expected;
    json_object_foreach(all, name, expected) {
        cases[count] = (struct network_case){.name = name, .expected = expected};
        tests[count] = (struct CMUnitTest){name, check_case, read_case, free_case, &cases[count]};
        count++;
    }
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    json_decref(all);
    return failures;
}
