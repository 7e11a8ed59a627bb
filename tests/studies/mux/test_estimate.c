/* The sampled figures of mux and region, and the targets met by them, against closed forms. */
#include "tests/studies/mux/runs.h"

#include <gsl/gsl_cdf.h>

/* On for a mean of 1 and off for a mean of 3, with a peak of 2. */
#define LIGHT_SOURCE ",onoff,1,2,0.5,inf,1\n"
#define HEAVY_SESSIONS "web,sessions,,1,10,0.5,1\n"

/* That source at a capacity of 1. Its densities go as exp(-2 x / 3), and the queue's balance at
 * both ends gives the time that it is full, during which it loses at rate 1. */
static double light_tail(double buffer) { return 0.5 * exp(-2 * buffer / 3); }
static double light_overflow(double buffer) { return 0.5 / (3 * exp(2 * buffer / 3) - 1); }

/* Without a buffer, fluid is lost while more sessions are on than fit. */
static double poisson_overflow(double mean, double capacity) {
    return gsl_cdf_poisson_Q((unsigned)capacity, mean);
}

static void assert_within(double value, double exact, double share) {
    assert_near(value / exact, 1, share);
}

static void the_figures_match_one_exponential_source(void **state) {
    const buftail_value *tree =
        run_estimate(*state, LIGHT_SOURCE, "capacity=1 buffer=1,9 precision=0.1");
    for (size_t i = 0; i < 2; i++) {
        const buftail_value *point = buftail_value_at(value_at_path(tree, "curve"), i);
        double buffer = number_at(point, "buffer");
        assert_within(number_at(point, "estimate.overflow.probability"), light_overflow(buffer),
                      0.2);
        assert_within(number_at(point, "estimate.loss.fraction"), 2 * light_overflow(buffer), 0.2);
        assert_within(number_at(point, "estimate.tail.probability"), light_tail(buffer), 0.2);
        assert_near(number_at(point, "estimate.tail.level"), buffer, 0);
        assert_int_equal(size_at(point, "doubtful"), 0);
    }
    assert_written(*state, "csv", "cautions,estimate_overflow,estimate_overflow_low");
}

static void regimes_without_a_formula_have_an_estimate(void **state) {
    const buftail_value *tree = run_estimate(*state, HEAVY_SESSIONS, "capacity=25 buffer=1e-6");
    assert_string_equal(text_at(tree, "regime"), "critical");
    assert_within(number_at(tree, "estimate.overflow.probability"), poisson_overflow(10, 25), 0.35);
    /* Both peaks are needed; the regulated source is at its own for at most a quarter of the time.
     */
    tree = run_estimate(*state, LIGHT_SOURCE ",regulated,1,2,0.5,,,1\n", "capacity=3 buffer=1e-6");
    assert_string_equal(text_at(tree, "regime"), "uncovered");
    assert_within(number_at(tree, "estimate.overflow.probability"), 0.25 * 0.25, 0.35);
    tree = run_estimate(*state, LIGHT_SOURCE, "capacity=0.25 buffer=30");
    assert_near(number_at(tree, "estimate.tail.probability"), 1, 0);
    assert_within(number_at(tree, "estimate.loss.fraction"), 0.5, 0.35);
    tree = run_estimate(*state, LIGHT_SOURCE, "capacity=2 buffer=1");
    assert_near(number_at(tree, "estimate.overflow.high"), 0, 0);
}

static void without_a_duration_the_estimate_is_null(void **state) {
    const char *rows = "web,sessions,,2,3,1.4\n";
    const buftail_value *tree = run_estimate(*state, rows, "capacity=1 buffer=1");
    assert_null(value_at_path(tree, "estimate.overflow"));
    assert_contains(text_at(tree, "no_estimate"), "'web' has no duration");
    assert_written(*state, "table", "There is no estimate");
}

static void a_discredited_formula_is_marked(void **state) {
    const buftail_value *tree =
        run_mux(*state, ",onoff,1,2,0.5,1.5,1\n", "capacity=1 buffer=1,100");
    assert_int_equal(size_at(tree, "curve.0.doubtful"), 5);
    assert_string_equal(text_at(tree, "curve.0.doubtful.2"), "overflow_probability");
    assert_int_equal(size_at(tree, "curve.1.doubtful"), 0);
    assert_written(*state, "table", "0.0465?");
}

/* P(N > 27) = 2.3e-6 and P(N > 28) = 7.6e-7, so the capacity must hold 28 sessions. */
static void a_doubtful_target_is_met_by_the_estimate(void **state) {
    const buftail_value *tree =
        run_estimate(*state, HEAVY_SESSIONS, "buffer=1us max-overflow=1.4e-6");
    double capacity = number_at(tree, "capacity");
    assert_string_equal(text_at(tree, "criterion"), "estimate");
    assert_true(capacity > 27.99 && capacity < 28.2);
    assert_near(number_at(tree, "buffer"), 1e-6 * capacity, 1e-12);
    assert_true(number_at(tree, "estimate.overflow.high") <= 1.4e-6);
    tree = run_estimate(*state, HEAVY_SESSIONS,
                        "buffer=1us max-overflow=1.4e-6 by=overflow_probability");
    assert_string_equal(text_at(tree, "criterion"), "overflow_probability");
}

static void a_sound_formula_keeps_its_answer(void **state) {
    const buftail_value *tree =
        run_estimate(*state, LIGHT_SOURCE, "capacity=1 max-overflow=%.17g", light_tail(12));
    assert_string_equal(text_at(tree, "criterion"), "tail_probability");
    assert_near(number_at(tree, "buffer"), 12, 1e-6);
}

/* No caution applies here, yet simulation finds about three times the formula's loss. */
static void a_refuted_formula_gives_way(void **state) {
    const char *rows = ",onoff,5,1,1,0.8,1\n";
    const buftail_value *tree = run_mux(*state, rows, "capacity=2.4 buffer=10");
    assert_int_equal(size_at(tree, "cautions"), 0);
    tree = run_estimate(*state, rows, "capacity=2.4 max-loss=%g", number_at(tree, "loss_fraction"));
    assert_string_equal(text_at(tree, "criterion"), "estimate");
    assert_true(number_at(tree, "buffer") > 12);
}

/* With an exponent of 0.15, this target needs a buffer beyond the range of the sampled search. */
static void an_unconfirmed_answer_says_so(void **state) {
    const buftail_value *tree =
        run_estimate(*state, ",sessions,,1,10,0.05,1\n", "capacity=12 max-overflow=1e-4");
    assert_string_equal(text_at(tree, "criterion"), "overflow_probability");
    assert_true(has_warning(tree, "unconfirmed"));
}

static void the_estimate_finds_a_buffer_that_is_enough_and_no_more(void **state) {
    const buftail_value *tree =
        run_estimate(*state, LIGHT_SOURCE, "capacity=1 max-loss=1e-3 by=estimate");
    double loss = 2 * light_overflow(number_at(tree, "buffer"));
    assert_true(loss < 1.1e-3 && loss > 0.4e-3);
    /* Far below the usual least probability: P(N > 41) = 4.3e-14, and P(N > 42) = 1.0e-14. */
    tree = run_estimate(*state, HEAVY_SESSIONS, "buffer=1e-6 max-overflow=2e-14 by=estimate");
    assert_near(floor(number_at(tree, "capacity") + 0.01), 42, 0);
}

/* One source with the overflow probability 0.1 (B / 0.6)^-1.5, and a million periods in a drain. */
static void a_very_deep_buffer_keeps_its_formula(void **state) {
    const buftail_value *tree =
        run_estimate(*state, ",onoff,1,2,0.5,1.5,1\n", "capacity=1 buffer=6e5");
    assert_within(number_at(tree, "overflow_probability"), 1e-10, 1e-9);
    assert_true(number_at(tree, "estimate.overflow.high") >= 0.8e-10);
}

/* Beyond 25 sessions, a mean of 9 has 2.9e-6 and a mean of 10 has 1.8e-5. */
static void a_region_can_be_judged_by_the_estimate(void **state) {
    const buftail_value *tree = run_region(
        *state, HEAVY_SESSIONS, "capacity=25.5 buffer=1e-6 max-overflow=8e-6 by=estimate");
    assert_near(number_at(tree, "boundary.0.0"), 9, 0);
    assert_string_equal(text_at(tree, "details.0.criterion"), "estimate");
    assert_string_equal(text_at(tree, "details.0.regime"), "reduced-load");
}

static void a_vast_region_is_refused_at_once(void **state) {
    const char *rows = "a,onoff,1,20,5,0.9,2\nb,onoff,1,10,4,1.1,2\n";
    assert_study_refuses(*state, buftail_region, rows, "capacity=1G buffer=10M max-overflow=1e-6",
                         BUFTAIL_BAD_INPUT, "more than 100000 points");
    assert_study_refuses(*state, buftail_region, rows,
                         "capacity=1M buffer=10M max-overflow=1e-6 by=estimate", BUFTAIL_BAD_INPUT,
                         "more than 2000 points");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_figures_match_one_exponential_source),
        scratch_test(regimes_without_a_formula_have_an_estimate),
        scratch_test(without_a_duration_the_estimate_is_null),
        scratch_test(a_discredited_formula_is_marked),
        scratch_test(a_doubtful_target_is_met_by_the_estimate),
        scratch_test(a_sound_formula_keeps_its_answer),
        scratch_test(a_refuted_formula_gives_way),
        scratch_test(an_unconfirmed_answer_says_so),
        scratch_test(the_estimate_finds_a_buffer_that_is_enough_and_no_more),
        scratch_test(a_very_deep_buffer_keeps_its_formula),
        scratch_test(a_region_can_be_judged_by_the_estimate),
        scratch_test(a_vast_region_is_refused_at_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
