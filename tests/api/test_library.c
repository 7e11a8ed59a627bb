/* The library as a caller sees it. */
#include "reports/write/json.h"
#include "tests/api/fixtures.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct caller {
    buftail_context *ctx;
    buftail_model *model;
    buftail_result *result;
};

static int set_up(void **state) {
    static struct caller caller;
    caller = (struct caller){.ctx = buftail_context_new()};
    caller.model = tandem_model(caller.ctx);
    *state = &caller;
    return 0;
}

static int tear_down(void **state) {
    struct caller *caller = *state;
    buftail_result_free(caller->result);
    buftail_model_free(caller->model);
    buftail_context_free(caller->ctx);
    return 0;
}

static const buftail_value *field(struct caller *caller, const char *path) {
    assert_succeeds(caller->ctx, caller->result);
    return value_at_path(buftail_result_value(caller->ctx, caller->result), path);
}

static void assert_number(struct caller *caller, const char *path, double expected) {
    assert_near(buftail_value_number(field(caller, path)), expected, 1e-9);
}

static void assert_text(struct caller *caller, const char *path, const char *expected) {
    assert_string_equal(buftail_value_text(field(caller, path)), expected);
}

static void assert_table_mentions(struct caller *caller, const char *part) {
    char *table = result_text(caller->ctx, caller->result, "table");
    assert_mentions(table, part);
    free(table);
}

static void analyze_ranks_queues_with_their_sessions(void **state) {
    struct caller *caller = *state;
    caller->result = buftail_analyze(caller->ctx, caller->model);
    assert_text(caller, "queues.0.name", "a");
    assert_number(caller, "queues.0.kappa", 0.6);
    assert_number(caller, "queues.0.sessions.0.count", 2);
    assert_text(caller, "queues.0.sessions.0.route.1", "b");
    assert_text(caller, "queues.1.status", "exact");
    assert_number(caller, "queues.1.load", 4.5);
    assert_number(caller, "nodes.1.tail_exponent", 1.9);
    assert_table_mentions(caller, "The weakest queue, a, has tail exponent 0.6.");
    assert_table_mentions(caller, "by 1.516 only, and the mean backlog is infinite");
    assert_true(buftail_result_passes(caller->result));
}

static void explain_gives_scaled_rates_and_loads(void **state) {
    struct caller *caller = *state;
    buftail_option_set(caller->ctx, "queue", "b");
    caller->result = buftail_explain(caller->ctx, caller->model);
    assert_number(caller, "cost", 1.9);
    assert_number(caller, "queues.0.input", 21);
    assert_number(caller, "queues.0.scale", 10.0 / 21);
    assert_number(caller, "queues.1.input", 180.0 / 21 + 3.5);
    assert_text(caller, "queues.1.classes.0.class", "two");
    assert_number(caller, "queues.1.classes.0.rate", 40.0 / 21);
    assert_number(caller, "queues.1.classes.0.load", 20.0 / 21);
    assert_table_mentions(caller, "two is throttled to 1.905 at a on its way into b.");
}

static void explain_takes_given_sessions(void **state) {
    struct caller *caller = *state;
    buftail_option_set(caller->ctx, "sessions", " one = 2, three=0");
    buftail_option_set(caller->ctx, "sessions", "two=1");
    caller->result = buftail_explain(caller->ctx, caller->model);
    assert_int_equal(buftail_value_size(field(caller, "sessions")), 2);
    assert_number(caller, "queues.0.input", 15);
    assert_number(caller, "queues.1.input", 6.5);
    assert_table_mentions(caller, "1 queue is overloaded: a.");
}

/* Adds queue c, of capacity 10, with one class of rate 2, and asks for it alone. */
static void analyze_lone_queue(struct caller *caller, double load, double beta) {
    buftail_context *ctx = caller->ctx;
    assert_succeeds(ctx,
                    buftail_model_add_node(ctx, caller->model, "c", 10) &&
                        buftail_model_add_class(ctx, caller->model, NULL, "c", 2, load, beta) &&
                        buftail_option_set(ctx, "queue", "c"));
    caller->result = buftail_analyze(ctx, caller->model);
    assert_int_equal(buftail_value_size(field(caller, "queues")), 1);
}

static void a_tie_is_called_critical(void **state) {
    analyze_lone_queue(*state, 4, 0.5);
    assert_true(buftail_value_is_true(field(*state, "queues.0.critical")));
    assert_table_mentions(*state, "the true exponent may be as low as 1.5.");
}

static void a_light_queue_has_an_infinite_exponent(void **state) {
    analyze_lone_queue(*state, 4, INFINITY);
    assert_number(*state, "queues.0.kappa", INFINITY);
    assert_table_mentions(*state, "no set of long sessions overloads");
}

static void count_warning(void *user, const char *message) {
    assert_mentions(message, "unstable");
    ++*(int *)user;
}

static void an_unstable_queue_is_reported_with_a_warning(void **state) {
    struct caller *caller = *state;
    int warnings = 0;
    buftail_on_warning(caller->ctx, count_warning, &warnings);
    analyze_lone_queue(caller, 11, 0.5);
    assert_int_equal(warnings, 1);
    assert_table_mentions(caller, "Queue c is unstable");
}

static void a_search_cut_short_says_so(void **state) {
    struct caller *caller = *state;
    buftail_option_set(caller->ctx, "queue", "b");
    buftail_option_set(caller->ctx, "effort", "1e-12");
    caller->result = buftail_analyze(caller->ctx, caller->model);
    assert_text(caller, "queues.0.status", "bounded");
    assert_true(buftail_value_number(field(caller, "queues.0.kappa_lower")) <= 1.9);
    assert_table_mentions(caller, "The search stopped at its work limit");
}

/* Queue b has the exponent 1.9, but the search has no time to find an overload that shows it. */
static void a_search_cut_short_fails_the_gate(void **state) {
    struct caller *caller = *state;
    buftail_option_set(caller->ctx, "queue", "b");
    buftail_option_set(caller->ctx, "effort", "1e-12");
    buftail_option_set(caller->ctx, "min-exponent", "2");
    caller->result = buftail_analyze(caller->ctx, caller->model);
    assert_text(caller, "gate.outcome", "unproved");
    assert_false(buftail_result_passes(caller->result));
    assert_table_mentions(caller, "is not proved to reach 2");
}

static void cancel_at_once(void *ctx, const char *task, size_t done, size_t total) {
    (void)task;
    assert_true(done <= total);
    buftail_cancel(ctx);
}

static void a_search_can_be_cancelled_while_it_runs(void **state) {
    struct caller *caller = *state;
    buftail_on_progress(caller->ctx, cancel_at_once, caller->ctx);
    assert_null(buftail_analyze(caller->ctx, caller->model));
    assert_int_equal(buftail_error_status(caller->ctx), BUFTAIL_CANCELLED);
}

static void errors_leave_the_context_and_the_model_usable(void **state) {
    struct caller *caller = *state;
    buftail_context *ctx = caller->ctx;
    assert_false(buftail_option_set(ctx, "colour", "red"));
    assert_null(buftail_analyze(ctx, NULL));
    assert_false(buftail_result_write(ctx, NULL, "json", stdout));
    assert_false(
        buftail_model_add_class_fields(ctx, caller->model, (const char *[]){"lode", "1", NULL}));
    assert_int_equal(buftail_error_status(ctx), BUFTAIL_BAD_USAGE);
    assert_false(buftail_model_add_class(ctx, caller->model, "bad", "a", -1, 1, 0.5));
    assert_int_equal(buftail_error_status(ctx), BUFTAIL_BAD_INPUT);
    caller->result = buftail_info(ctx, caller->model);
    assert_string_equal(buftail_error_message(ctx), "");
    assert_number(caller, "classes", 3);
    assert_false(buftail_result_write(ctx, caller->result, "pdf", stdout));
    assert_mentions(buftail_error_message(ctx), "table, json, csv, graphml");
}

static void options_stay_until_they_are_cleared(void **state) {
    struct caller *caller = *state;
    buftail_option_set(caller->ctx, "queue", "a");
    buftail_option_set(caller->ctx, "min-exponent", "1");
    buftail_option_set(caller->ctx, "min-exponent", "2");
    buftail_option_clear(caller->ctx, "queue");
    caller->result = buftail_analyze(caller->ctx, caller->model);
    assert_int_equal(buftail_value_size(field(caller, "queues")), 2);
    assert_number(caller, "gate.min_exponent", 2);
    assert_false(buftail_result_passes(caller->result));
}

static void values_of_the_wrong_type_are_harmless(void **state) {
    struct caller *caller = *state;
    caller->result = buftail_info(caller->ctx, caller->model);
    assert_null(field(caller, "nodes.3.name"));
    assert_null(buftail_value_text(field(caller, "nodes")));
    assert_true(isnan(buftail_value_number(field(caller, "missing"))));
    assert_int_equal(buftail_value_size(NULL), 0);
}

static void the_tree_tells_infinity_from_no_value(void **state) {
    analyze_lone_queue(*state, 4, INFINITY);
    assert_int_equal(buftail_value_type_of(field(*state, "queues.0.kappa")), BUFTAIL_REAL);
    assert_int_equal(buftail_value_type_of(field(*state, "queues.0.release")), BUFTAIL_NULL);
    assert_int_equal(buftail_value_type_of(field(*state, "schema")), BUFTAIL_INTEGER);
    const buftail_value *node = field(*state, "nodes.0");
    assert_string_equal(buftail_value_next_name(node, NULL), "name");
    assert_string_equal(buftail_value_next_name(node, "name"), "tail_exponent");
    assert_null(buftail_value_next_name(node, "no such field"));
    assert_null(buftail_value_next_name(NULL, NULL));
}

static void an_unknown_exponent_does_not_read_as_infinite(void **state) {
    struct report out = {.ctx = ((struct caller *)*state)->ctx, .keep_infinity = true};
    struct json root = json_root(&out);
    put_exponent(root, "unknown", NAN);
    put_exponent(root, "light", INFINITY);
    out.keep_infinity = false;
    put_exponent(root, "written", NAN);
    const buftail_value *tree = (const buftail_value *)root.value;
    assert_true(isnan(buftail_value_number(buftail_value_field(tree, "unknown"))));
    assert_int_equal(buftail_value_type_of(buftail_value_field(tree, "unknown")), BUFTAIL_NULL);
    assert_true(isinf(buftail_value_number(buftail_value_field(tree, "light"))));
    assert_true(json_is_null(json_object_get(root.value, "written")));
    json_decref(root.value);
    arena_free(&out.arena);
}

/* The table is padded past several of the reader's pieces, with its one class at the very end. */
static void files_may_be_held_in_memory(void **state) {
    struct caller *caller = *state;
    buftail_context *ctx = caller->ctx;
    static const char network[] = "<graphml><graph><node id='a' capacity='10'/></graph></graphml>";
    static const char header[] = "route,rate,load,beta", row[] = "a,4,5,0.3";
    static char table[1 << 18];
    memset(table, '\n', sizeof table);
    memcpy(table, header, sizeof header - 1);
    memcpy(table + sizeof table - strlen(row), row, sizeof row - 1);
    assert_succeeds(ctx, buftail_file_set(ctx, "net", "replaced", 8) &&
                             buftail_file_set(ctx, "net", network, strlen(network)) &&
                             buftail_file_set(ctx, "table", table, sizeof table) &&
                             buftail_option_set(ctx, "traffic", "table"));
    buftail_model_free(caller->model);
    assert_succeeds(ctx, caller->model = buftail_model_read(ctx, "net"));
    caller->result = buftail_analyze(ctx, caller->model);
    assert_number(caller, "queues.0.kappa", 0.6);
    assert_true(buftail_file_set(ctx, "table", NULL, 0));
    assert_null(buftail_model_read(ctx, "net"));
    assert_int_equal(buftail_error_status(ctx), BUFTAIL_IO_ERROR);
}

/* The sanitizer would catch a result that kept a pointer to an option's text. */
static void a_result_outlives_its_context(void **state) {
    static const char *const calls[][8] = {
        {"analyze", "queue", "b"},
        {"explain", "sessions", "two=1"},
        {"risk", "queue", "a", "windows", "10", "max-overflow", "0.5"},
        {"whatif", "set-capacity", "a=20", "reroute", "one=a>b"},
        {"failures", "shard", "1/1"},
        {"size", "target", "2", "ports", "20,40"},
        {"optimize", "max-changes", "1"},
        {"simulate", "time", "100", "queue", "a"},
    };
    buftail_context *writer = ((struct caller *)*state)->ctx;
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        buftail_context *ctx = buftail_context_new();
        buftail_option_set(ctx, "duration", "1");
        buftail_option_set(ctx, "buffer", "100");
        buftail_model *model = buftail_model_read(ctx, "examples/two-in-a-row.graphml");
        for (const char *const *option = calls[i] + 1; *option; option += 2)
            assert_succeeds(ctx, buftail_option_set(ctx, option[0], option[1]));
        buftail_result *result = buftail_run(ctx, buftail_command_find(calls[i][0]), model, NULL);
        assert_succeeds(ctx, result);
        char *before = result_text(writer, result, "json");
        buftail_context_free(ctx);
        char *after = result_text(writer, result, "json");
        assert_string_equal(before, after);
        free(result_text(writer, result, "table"));
        free(before);
        free(after);
        buftail_result_free(result);
        buftail_model_free(model);
    }
}

#define caller_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

static void count_finished_tasks(void *count, const char *task, size_t done, size_t total) {
    (void)task;
    *(int *)count += done == total;
}

static void whatif_reports_progress_on_both_models(void **state) {
    struct caller *caller = *state;
    int finished = 0;
    buftail_on_progress(caller->ctx, count_finished_tasks, &finished);
    assert_true(buftail_option_set(caller->ctx, "scale", "1.1"));
    caller->result = buftail_whatif(caller->ctx, caller->model);
    assert_succeeds(caller->ctx, caller->result);
    assert_int_equal(finished, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        caller_test(analyze_ranks_queues_with_their_sessions),
        caller_test(explain_gives_scaled_rates_and_loads),
        caller_test(explain_takes_given_sessions),
        caller_test(a_tie_is_called_critical),
        caller_test(a_light_queue_has_an_infinite_exponent),
        caller_test(an_unstable_queue_is_reported_with_a_warning),
        caller_test(a_search_cut_short_says_so),
        caller_test(a_search_cut_short_fails_the_gate),
        caller_test(a_search_can_be_cancelled_while_it_runs),
        caller_test(errors_leave_the_context_and_the_model_usable),
        caller_test(options_stay_until_they_are_cleared),
        caller_test(values_of_the_wrong_type_are_harmless),
        caller_test(the_tree_tells_infinity_from_no_value),
        caller_test(an_unknown_exponent_does_not_read_as_infinite),
        caller_test(a_result_outlives_its_context),
        caller_test(files_may_be_held_in_memory),
        caller_test(whatif_reports_progress_on_both_models),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
