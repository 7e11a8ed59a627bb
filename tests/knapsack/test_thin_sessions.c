/* Very many thin sessions, against closed forms. */
#include "tests/testing.h"

#include <math.h>

/* a (capacity C_a) feeds b (400G). Class "near" enters at b unless its rate is 0. */
static void check_exponent(double feeder_capacity, double cross_load, double near_rate,
                           const char *status, double expected) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = buftail_model_new(ctx);
    assert_succeeds(
        ctx, buftail_model_add_node(ctx, model, "a", feeder_capacity) &&
                 buftail_model_add_node(ctx, model, "b", 400e9) &&
                 buftail_model_add_link(ctx, model, "a", "b", INFINITY, true) &&
                 buftail_model_add_class(ctx, model, "far", "a>b", 1e6, 100e9, 0.5) &&
                 buftail_model_add_class(ctx, model, "cross", "a", 1e6, cross_load, INFINITY) &&
                 (near_rate == 0 ||
                  buftail_model_add_class(ctx, model, "near", "b", near_rate, 50e9, 0.25)) &&
                 buftail_option_set(ctx, "queue", "b"));
    buftail_result *result = buftail_analyze(ctx, model);
    assert_succeeds(ctx, result);
    const buftail_value *queue =
        buftail_value_at(buftail_value_field(buftail_result_value(ctx, result), "queues"), 0);
    assert_string_equal(buftail_value_text(buftail_value_field(queue, "status")), status);
    assert_true(buftail_value_number(buftail_value_field(queue, "kappa")) == expected);
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
}

/* 250G of room takes 250,000 sessions to fill, and one more to exceed. */
static void unthrottled_sessions_fill_the_room(void **state) {
    (void)state;
    check_exponent(1600e9, 1e9, 1e6, "exact", 250001 * 0.25);
}

/* 500G X / (X + 200G) > 400G needs X > 800G, which is 700,000 sessions above the mean. */
static void throttled_sessions_must_outnumber_the_cross_traffic(void **state) {
    (void)state;
    check_exponent(500e9, 200e9, 0, "exact", 700001 * 0.5);
}

static void a_feeder_of_equal_capacity_can_never_overload(void **state) {
    (void)state;
    check_exponent(400e9, 1e9, 0, "light", INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unthrottled_sessions_fill_the_room),
        cmocka_unit_test(throttled_sessions_must_outnumber_the_cross_traffic),
        cmocka_unit_test(a_feeder_of_equal_capacity_can_never_overload),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
