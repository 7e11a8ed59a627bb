/* What may be claimed from intervals. */
#include "evaluate/measure.h"
#include "tests/support/scratch.h"

static struct probability_range around(double estimate) {
    return (struct probability_range){estimate, 0.8 * estimate, 1.2 * estimate};
}

static void a_change_must_exceed_the_noise_and_the_floor(void **state) {
    (void)state;
    static const struct {
        double before, after;
        enum trend trend;
    } cases[] = {{1e-3, 2e-3, TREND_WORSE},       {1e-3, 1e-4, TREND_BETTER},
                 {1e-3, 1.4e-3, TREND_UNDECIDED}, {1e-3, 1.005e-3, TREND_SAME},
                 {1e-20, 1e-13, TREND_SAME},      {0, 1.1e-12, TREND_UNDECIDED},
                 {0, 2e-12, TREND_WORSE},         {0, 0, TREND_SAME}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(probability_trend(around(cases[i].before), around(cases[i].after), 1e-12),
                         cases[i].trend);
    assert_int_equal(utilisation_trend(0.5, 0.5005), TREND_SAME);
    assert_int_equal(utilisation_trend(0.9999, 1.0001), TREND_WORSE);
    assert_int_equal(utilisation_trend(0.5, 0.49), TREND_BETTER);
}

static void a_gate_passes_only_on_the_upper_end(void **state) {
    struct scratch *scratch = *state;
    static const struct {
        double estimate, limit;
        bool stranded, allowed;
        enum overflow_outcome outcome;
    } cases[] = {{0.5, NAN, true, false, OVERFLOW_GATE_ABSENT},
                 {8e-4, 1e-3, false, false, OVERFLOW_GATE_PASSED},
                 {9e-4, 1e-3, false, false, OVERFLOW_GATE_UNPROVED},
                 {2e-3, 1e-3, false, false, OVERFLOW_GATE_ABOVE},
                 {0, 1e-3, true, false, OVERFLOW_GATE_UNROUTABLE},
                 {0, 1e-3, true, true, OVERFLOW_GATE_PASSED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct measure_request request = {.max_overflow = cases[i].limit,
                                          .allow_unroutable = cases[i].allowed};
        struct overflow_gate gate = judge_overflow(
            scratch->ctx, &request, around(cases[i].estimate), "a>b", cases[i].stranded);
        assert_int_equal(gate.outcome, cases[i].outcome);
    }
    assert_contains(scratch->warnings, "0.002 is above 0.001, at a>b");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_must_exceed_the_noise_and_the_floor),
        scratch_test(a_gate_passes_only_on_the_upper_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
