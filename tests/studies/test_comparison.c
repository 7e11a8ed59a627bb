/* What may be claimed from bounds. */
#include "studies/gate.h"
#include "tests/testing.h"

static void overlapping_bounds_prove_no_change(void **state) {
    (void)state;
    static const struct {
        struct exponent_range before, after;
        enum trend trend;
    } cases[] = {
        {{2, 2}, {1, 1}, TREND_WORSE},
        {{2, 5}, {1, 1.9}, TREND_WORSE},
        {{2, 2}, {2.1, INFINITY}, TREND_BETTER},
        {{2, 2}, {INFINITY, INFINITY}, TREND_BETTER},
        {{2, 5}, {1, 3}, TREND_UNDECIDED},
        {{2, 5}, {2, 2}, TREND_UNDECIDED},
        {{2, 5}, {2, 5}, TREND_UNDECIDED},
        {{2, INFINITY}, {INFINITY, INFINITY}, TREND_UNDECIDED},
        {{0.3, 0.3}, {3 * 0.1, 3 * 0.1}, TREND_SAME},
        {{0, 0}, {0, 0}, TREND_SAME},
        {{INFINITY, INFINITY}, {INFINITY, INFINITY}, TREND_SAME},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(range_trend(cases[i].before, cases[i].after), cases[i].trend);
}

static void a_gate_passes_only_what_is_proved(void **state) {
    (void)state;
    buftail_context *ctx = buftail_context_new();
    const struct exponent_range proved = {2, 4}, open = {1.5, 4}, low = {1, 1.9};
    assert_int_equal(judge_gate(ctx, low, true).outcome, GATE_ABSENT);
    assert_true(buftail_option_set(ctx, "min-exponent", "2"));
    assert_int_equal(judge_gate(ctx, low, false).outcome, GATE_BELOW);
    assert_int_equal(judge_gate(ctx, open, false).outcome, GATE_UNPROVED);
    assert_int_equal(judge_gate(ctx, proved, false).outcome, GATE_PASSED);
    assert_int_equal(judge_gate(ctx, proved, true).outcome, GATE_UNROUTABLE);
    assert_true(buftail_option_set(ctx, "allow-unroutable", NULL));
    assert_int_equal(judge_gate(ctx, proved, true).outcome, GATE_PASSED);
    buftail_context_free(ctx);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(overlapping_bounds_prove_no_change),
                                       cmocka_unit_test(a_gate_passes_only_what_is_proved)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
