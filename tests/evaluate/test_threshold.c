/* The search for a threshold, on figures whose crossing is known. */
#include "evaluate/threshold.h"
#include "tests/support/scratch.h"

#include <math.h>

/* The figure is (crossing / x)^slope, and the estimate has its own two numbers. */
struct power_laws {
    double crossing, slope, guess, guessed_slope;
    int samples;
};

static double sample(buftail_context *ctx, void *user, double x) {
    (void)ctx;
    struct power_laws *laws = user;
    laws->samples++;
    return pow(laws->crossing / x, laws->slope);
}

static double estimate(buftail_context *ctx, void *user, double x) {
    (void)ctx;
    const struct power_laws *laws = user;
    return pow(laws->guess / x, laws->guessed_slope);
}

static void the_bracket_holds_the_crossing_whatever_the_estimate(void **state) {
    struct scratch *scratch = *state;
    static const struct {
        struct power_laws laws;
        double limit;
        int most_samples;
    } cases[] = {
        {{37, 20, 37, 20, 0}, 1e6, 2},       {{37, 20, 39, 20, 0}, 1e6, 3},
        {{37, 20, 30, 15, 0}, 1e6, 5},       {{37, 5, 11, 0.1, 0}, 1e6, 6},
        {{37, 1e6, 500, 3, 0}, 1e6, 20},     {{3700, 1e6, 11, 1e6, 0}, 1e6, 20},
        {{37, 20, 1e9, 1e6, 0}, 1e6, 20},    {{0.37, -20, 0.39, -20, 0}, 1e-3, 3},
        {{10.01, 20, 10.01, 20, 0}, 1e6, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct power_laws laws = cases[i].laws;
        struct threshold_search search = {estimate, sample, &laws, 10, cases[i].limit, 1.01, 4, 0};
        struct threshold found;
        assert_true(find_threshold(scratch->ctx, &search, &found));
        assert_in_range(laws.samples, 1, cases[i].most_samples);
        assert_true(sample(NULL, &laws, found.met) <= 1 && sample(NULL, &laws, found.missed) > 1);
        assert_near(found.met, laws.crossing, 0.01);
    }
}

static void a_crossing_beyond_the_limit_is_not_found(void **state) {
    struct scratch *scratch = *state;
    struct power_laws laws = {2000, 5, 20, 5, 0};
    struct threshold_search search = {estimate, sample, &laws, 10, 1000, 1.01, 4, 0};
    struct threshold found;
    assert_true(find_threshold(scratch->ctx, &search, &found));
    assert_true(isnan(found.met) && found.missed == 1000);
    assert_near(estimate_threshold(scratch->ctx, &search), 20, 0.003);
    laws.guess = 2000;
    assert_true(isnan(estimate_threshold(scratch->ctx, &search)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_bracket_holds_the_crossing_whatever_the_estimate),
        scratch_test(a_crossing_beyond_the_limit_is_not_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
