/* What may be claimed from bounds. */
#include "evaluate/exponents/exponent_range.h"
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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(overlapping_bounds_prove_no_change)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
