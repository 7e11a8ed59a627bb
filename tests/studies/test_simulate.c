/* buftail_simulate: its options, fields and refusals. */
#include "tests/api/fixtures.h"
#include "tests/fluid/simulation/rig.h"

#include <stdlib.h>
#include <string.h>

static void set(const struct rig *rig, const char *name, const char *value) {
    assert_succeeds(rig->ctx, buftail_option_set(rig->ctx, name, value));
}

static double number(const buftail_value *object, const char *name) {
    return buftail_value_number(buftail_value_field(object, name));
}

static const buftail_value *only_queue(const struct rig *rig, buftail_result *result) {
    assert_succeeds(rig->ctx, result);
    const buftail_value *queues =
        buftail_value_field(buftail_result_value(rig->ctx, result), "queues");
    assert_int_equal(buftail_value_size(queues), 1);
    return buftail_value_at(queues, 0);
}

static void assert_refused(const struct rig *rig, buftail_status status, const char *words) {
    assert_null(buftail_simulate(rig->ctx, rig->model));
    assert_int_equal(buftail_error_status(rig->ctx), status);
    assert_mentions(buftail_error_message(rig->ctx), words);
}

static void levels_come_sorted_and_weak_ones_are_marked(void **state) {
    (void)state;
    struct rig rig = rig_release();
    set(&rig, "time", "2h");
    set(&rig, "queue", "a");
    set(&rig, "levels", "1 MB,2");
    set(&rig, "levels", "0,2");
    buftail_result *result = buftail_simulate(rig.ctx, rig.model);
    const buftail_value *queue = only_queue(&rig, result);
    const buftail_value *tail = buftail_value_field(queue, "tail");
    const double levels[] = {0, 2, 8e6};
    assert_int_equal(buftail_value_size(tail), COUNT_OF(levels));
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        const buftail_value *point = buftail_value_at(tail, i);
        assert_true(number(point, "level") == levels[i]);
        assert_true(number(point, "low") <= number(point, "probability"));
        assert_true(number(point, "probability") < number(point, "high"));
        assert_int_equal(buftail_value_is_true(buftail_value_field(point, "few_events")), i == 2);
    }
    assert_true(number(queue, "tail_exponent") == 0.5);
    assert_true(buftail_value_size(buftail_value_field(queue, "warnings")) > 0);
    buftail_result_free(result);
    rig_free(&rig);
}

static void a_level_in_time_follows_each_capacity(void **state) {
    (void)state;
    struct rig rig = RIG(2, 10);
    ADD_CLASS(rig, "route", "a", "rate", "4", "load", "1", "beta", "inf", "duration", "1");
    set(&rig, "time", "1000");
    set(&rig, "levels", "3,500ms");
    buftail_result *result = buftail_simulate(rig.ctx, rig.model);
    assert_succeeds(rig.ctx, result);
    const buftail_value *tree = buftail_result_value(rig.ctx, result);
    assert_true(number(value_at_path(tree, "queues.0.tail.0"), "level") == 1);
    assert_true(number(value_at_path(tree, "queues.0.tail.1"), "level") == 3);
    assert_true(number(value_at_path(tree, "queues.1.tail.0"), "level") == 3);
    assert_true(number(value_at_path(tree, "queues.1.tail.1"), "level") == 5);
    buftail_result_free(result);
    rig_free(&rig);
}

static void heavy_bursts_are_simulated_without_a_prediction(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    ADD_CLASS(rig, "route", "a", "model", "bursts", "burst", "1", "load", "0.3", "beta", "1.5");
    set(&rig, "time", "1e5");
    buftail_result *result = buftail_simulate(rig.ctx, rig.model);
    const buftail_value *queue = only_queue(&rig, result);
    assert_null(buftail_value_text(buftail_value_field(queue, "status")));
    assert_true(isnan(number(queue, "tail_exponent")));
    assert_true(isnan(number(queue, "kappa")) && isnan(number(queue, "floor")));
    assert_float_equal(number(buftail_value_field(queue, "busy"), "probability"), 0.3, 0.02);
    buftail_result_free(result);
    rig_free(&rig);
}

/* Half of the load of 2 cannot pass, so the buffer is nearly always full and loses at rate 1. */
static void an_overloaded_finite_buffer_reports_its_loss(void **state) {
    (void)state;
    struct rig rig = RIG(1, 1);
    ADD_CLASS(rig, "route", "a", "rate", "0.1", "load", "2", "beta", "inf", "duration", "1");
    rig.model->nodes[0].buffer = 3;
    set(&rig, "time", "4000");
    buftail_result *result = buftail_simulate(rig.ctx, rig.model);
    assert_succeeds(rig.ctx, result);
    const buftail_value *loss =
        value_at_path(buftail_result_value(rig.ctx, result), "queues.0.loss");
    assert_float_equal(number(loss, "rate"), 1, 0.05);
    assert_float_equal(number(loss, "fraction"), 0.5, 0.02);
    char *table = result_text(rig.ctx, result, "table"), *csv = result_text(rig.ctx, result, "csv");
    assert_mentions(table, "Finite buffers:");
    assert_mentions(table, "1 queue had no backlog");
    assert_mentions(csv, "b,0,0,0,0,0,false");
    free(table);
    free(csv);
    buftail_result_free(result);
    rig_free(&rig);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    struct rig rig = rig_release();
    assert_refused(&rig, BUFTAIL_BAD_USAGE, "needs --time");
    set(&rig, "time", "1e300");
    assert_refused(&rig, BUFTAIL_BAD_USAGE, "Shorten --time");
    set(&rig, "time", "1000");
    const char *const bad_levels[] = {"-1", "1,,2", "3,", "inf", "2 parsecs"};
    for (size_t i = 0; i < COUNT_OF(bad_levels); i++) {
        set(&rig, "levels", bad_levels[i]);
        assert_refused(&rig, BUFTAIL_BAD_USAGE, "--levels");
        buftail_option_clear(rig.ctx, "levels");
    }
    ADD_CLASS(rig, "route", "b", "rate", "1e-12", "load", "0.1", "beta", "1", "duration", "1");
    assert_refused(&rig, BUFTAIL_BAD_INPUT, "active at once");
    ADD_CLASS(rig, "name", "mail", "route", "b", "rate", "1", "load", "0.1", "beta", "1");
    assert_refused(&rig, BUFTAIL_BAD_INPUT, "class 'mail' has no duration");
    rig_free(&rig);
}

static void cancel(void *ctx, const char *task, size_t done, size_t total) {
    if (strcmp(task, "simulating") == 0 && done < total)
        buftail_cancel(ctx);
}

static void a_run_reports_progress_and_can_be_cancelled(void **state) {
    (void)state;
    struct rig rig = rig_release();
    set(&rig, "time", "1e7");
    buftail_on_progress(rig.ctx, cancel, rig.ctx);
    assert_refused(&rig, BUFTAIL_CANCELLED, "interrupted");
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_come_sorted_and_weak_ones_are_marked),
        cmocka_unit_test(a_level_in_time_follows_each_capacity),
        cmocka_unit_test(heavy_bursts_are_simulated_without_a_prediction),
        cmocka_unit_test(an_overloaded_finite_buffer_reports_its_loss),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(a_run_reports_progress_and_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
