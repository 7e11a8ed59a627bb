/* What may be claimed from intervals. */
#include "evaluate/gate.h"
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
    (void)state;
    static const struct {
        double estimate, limit;
        unsigned doubts;
        bool overloaded, stranded, allowed;
        enum gate_outcome outcome;
        const char *reason;
    } cases[] = {{0.5, NAN, 0, true, true, false, GATE_ABSENT, ""},
                 {8e-4, 1e-3, 0, false, false, false, GATE_PASSED, "no overflow"},
                 {9e-4, 1e-3, 0, false, false, false, GATE_UNPROVED, "--precision"},
                 {9e-4, 1e-3, DOUBT_IMPRECISE, false, false, false, GATE_UNPROVED, "--effort"},
                 {9e-5, 1e-3, DOUBT_FEW_WEIGHTS, false, false, false, GATE_UNPROVED, "10 times"},
                 {8e-5, 1e-3, DOUBT_FEW_WEIGHTS, false, false, false, GATE_PASSED, ""},
                 {2e-3, 1e-3, 0, false, false, false, GATE_MISSED, "0.002 is above 0.001, at a>b"},
                 {0.5, 0.9, 0, true, false, false, GATE_MISSED, "mean traffic alone overloads a>b"},
                 {0, 1e-3, 0, false, true, false, GATE_UNROUTABLE, "--allow-unroutable"},
                 {0, 1e-3, 0, false, true, true, GATE_PASSED, ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct measure_request limits = {
            .max_overflow = cases[i].limit, .max_loss = NAN, .allow_unroutable = cases[i].allowed};
        struct probability_range range = around(cases[i].estimate);
        struct judged_queue judged = {.overflow = {range.estimate, range.lower, range.upper,
                                                   METHOD_SAMPLED, cases[i].doubts, 1},
                                      .is_overloaded = cases[i].overloaded};
        struct gate gate = judge_overflow(&limits, &judged, "a>b", cases[i].stranded);
        assert_int_equal(gate.outcome, cases[i].outcome);
        assert_contains(gate.reason, cases[i].reason);
        /* Sizing goes by the same rule. */
        if (gate.outcome != GATE_ABSENT && !cases[i].stranded)
            assert_int_equal(upper_over_limit(&limits, &judged) <= 1, gate_passes(&gate));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_must_exceed_the_noise_and_the_floor),
        cmocka_unit_test(a_gate_passes_only_on_the_upper_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
