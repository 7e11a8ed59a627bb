/* The command mux: its options, targets, warnings and formats. */
#include "tests/studies/mux/runs.h"

#include <gsl/gsl_errno.h>

/* At a capacity of 1 its drift is 1, so its overflow probability is 0.25 R(B), and its tail is
 * three times that. R(t) = 0.4 (t / 0.6)^-1.5. */
#define ONE_SOURCE "one,onoff,1,2,0.5,1.5,1\n"
#define FIVE_SOURCES "five,onoff,5,1,1,0.8,1\n"

static double one_source_overflow(double buffer) { return 0.1 * pow(buffer / 0.6, -1.5); }

static void buffers_come_as_lists_ranges_and_times(void **state) {
    const buftail_value *tree =
        run_mux(*state, ONE_SOURCE, "capacity=1 buffer=1k..100k:3,50,1k,2min,10B");
    const double sizes[] = {50, 80, 120, 1e3, 1e4, 1e5};
    assert_int_equal(size_at(tree, "curve"), COUNT_OF(sizes));
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const buftail_value *point = buftail_value_at(value_at_path(tree, "curve"), i);
        assert_near(number_at(point, "buffer"), sizes[i], 1e-12);
        assert_near(number_at(point, "overflow_probability"), one_source_overflow(sizes[i]), 1e-9);
    }
    assert_int_equal(size_at(run_mux(*state, ONE_SOURCE, "capacity=1 buffer=10:1000"), "curve"), 9);
}

static void units_change_nothing(void **state) {
    const buftail_value *tree =
        run_mux(*state, "one,onoff,1,2 Gbit/s,500M,1.5,1 ms\n", "capacity=1G buffer=12.5MB");
    assert_near(number_at(tree, "tail_probability"), 3 * one_source_overflow(100), 1e-9);
}

static void tiny_probabilities_are_not_zero(void **state) {
    const buftail_value *tree = run_mux(*state, ONE_SOURCE, "capacity=1 buffer=0.6e266");
    assert_near(number_at(tree, "log10_overflow_probability"), -400, 1e-12);
    assert_written(*state, "table", " 1e-400 ");
    assert_written(*state, "csv", ",3e-400,3e-400,1e-400,");
}

static void no_probability_exceeds_one(void **state) {
    const buftail_value *tree =
        run_mux(*state, ",onoff,1000,1,200,0.5,1\n", "capacity=235.5 buffer=5");
    assert_near(number_at(tree, "tail_probability"), 1, 0);
    assert_near(number_at(tree, "minimal_sets.0.probability"), 1, 0);
    assert_true(has_warning(tree, "capped") && has_warning(tree, "many-periods"));
}

static void a_drift_near_zero_is_warned_of(void **state) {
    struct scratch *scratch = *state;
    run_mux(scratch, FIVE_SOURCES, "capacity=2.3 buffer=100");
    assert_string_equal(scratch->warnings, "");
    assert_true(
        has_warning(run_mux(scratch, FIVE_SOURCES, "capacity=2.58 buffer=100"), "small-drift"));
    assert_contains(scratch->warnings, "drift is near zero");
}

/* The light class alone has the tail 0.45 exp(-0.055 B), far above the formula's. */
static void a_busy_light_background_is_warned_of(void **state) {
    const char *rows = "rare,onoff,1,30,1e-6,1.5,0.01\nbusy,bursts,,,0.45,inf,,10\n";
    assert_true(has_warning(run_mux(*state, rows, "capacity=1 buffer=100"), "fluctuations"));
    assert_false(has_warning(run_mux(*state, rows, "capacity=1 buffer=1e4"), "fluctuations"));
}

static void regimes_without_a_formula_say_why(void **state) {
    const buftail_value *tree = run_mux(*state, FIVE_SOURCES, "capacity=0.8 buffer=10");
    assert_string_equal(text_at(tree, "regime"), "unstable");
    assert_written(*state, "table", "loses at least 20.0%");
    tree = run_mux(*state, ",regulated,4,2,0.7,,,1\n" ONE_SOURCE, "capacity=3 buffer=1");
    assert_string_equal(text_at(tree, "regime"), "uncovered");
    assert_null(value_at_path(tree, "tail_probability"));
    /* The heavy peak and the light mean fill the capacity, and nothing exceeds it. */
    tree = run_mux(*state, ",onoff,4,2,0.7,inf,1\n" ONE_SOURCE, "capacity=2.7 buffer=1");
    assert_string_equal(text_at(tree, "regime"), "critical");
}

static void alike_classes_are_one(void **state) {
    const char *options = "capacity=2.4 buffer=30";
    double whole = number_at(run_mux(*state, FIVE_SOURCES, "%s", options), "tail_probability");
    const buftail_value *tree =
        run_mux(*state, "a,onoff,2,1,0.4,0.8,1\nb,onoff,3,1,0.6,0.8,1\n", "%s", options);
    assert_string_equal(text_at(tree, "classes.0.name"), "a (+1 alike)");
    assert_near(number_at(tree, "tail_probability"), whole, 1e-12);
}

static void a_target_finds_the_buffer(void **state) {
    const buftail_value *tree = run_mux(*state, ONE_SOURCE, "capacity=1 max-overflow=1e-7");
    assert_near(number_at(tree, "buffer"), 6000, 1e-6);
    assert_true(number_at(tree, "overflow_probability") <= 1e-7);
    tree = run_mux(*state, ONE_SOURCE, "capacity=1 max-overflow=3e-7 by=tail_probability");
    assert_near(number_at(tree, "buffer"), 6000, 1e-6);
    tree = run_mux(*state, ONE_SOURCE, "capacity=1 max-loss=2e-7");
    assert_near(number_at(tree, "buffer"), 6000, 1e-6);
    run_mux(*state, ONE_SOURCE, "capacity=2 max-overflow=1e-7");
    assert_written(*state, "table", "Any buffer keeps");
}

/* M/M/1: P(W > B) = 0.5 exp(-B / 2), and the loss fraction is at most twice that. */
static void light_traffic_is_sized_by_its_tail(void **state) {
    const char *bursts = ",bursts,,,1,inf,,1\n";
    const buftail_value *tree = run_mux(*state, bursts, "capacity=2 max-loss=1e-9");
    assert_near(number_at(tree, "buffer"), 2 * log(1e9), 1e-6);
    tree = run_mux(*state, bursts, "buffer=20 max-overflow=%.17g", 0.5 * exp(-10));
    assert_near(number_at(tree, "capacity"), 2, 1e-6);
    assert_string_equal(text_at(tree, "criterion"), "tail_probability");
}

/* M/M/1 is busy for the share rho / c of the time. */
static void a_buffer_may_be_zero(void **state) {
    const char *bursts = ",bursts,,,1,inf,,1\n";
    const buftail_value *tree = run_mux(*state, bursts, "capacity=4 buffer=0");
    assert_near(number_at(tree, "tail_probability"), 0.25, 1e-12);
    tree = run_mux(*state, bursts, "buffer=0 max-overflow=0.8");
    assert_near(number_at(tree, "capacity"), 1.25, 1e-6);
}

static void a_smooth_value_meets_its_target_closely(void **state) {
    const char *tables[] = {",onoff,5,1,2,inf,1\n,onoff,4,2,1,inf,3\n", ",regulated,30,9,30,,,16\n",
                            ",onoff,9,1,3,inf,1\n,onoff,1,0.5,0.2,0.6,10\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        const buftail_value *tree = run_mux(*state, tables[i], "buffer=20 max-overflow=1e-9");
        double value = number_at(tree, text_at(tree, "criterion"));
        assert_true(value <= 1e-9);
        assert_near(value / 1e-9, 1, 1e-4);
    }
}

/* The formula dips to zero below each capacity at which one more long period is needed. */
static void the_capacity_found_is_past_every_dip(void **state) {
    for (int digits = 3; digits <= 8; digits++) {
        double target = pow(10, -digits);
        double capacity = number_at(
            run_mux(*state, FIVE_SOURCES, "buffer=100 max-overflow=%g", target), "capacity");
        for (int step = -1; step < 60; step++) {
            double tried = step < 0 ? capacity * (1 - 1e-5) : capacity + 0.0271 * step + 1e-9;
            const buftail_value *tree =
                run_mux(*state, FIVE_SOURCES, "buffer=100 capacity=%.17g", tried);
            assert_true((number_at(tree, "overflow_probability") > target) == (step < 0));
        }
    }
}

/* The class "through" has the same spare capacity in both queues. */
static void a_network_lends_its_queue(void **state) {
    struct scratch *scratch = *state;
    const char *traffic = scratch_file(scratch, "name,route,rate,load,beta,duration\n"
                                                "through,a>b,2,0.5,1.4,1\nlocal,b,1,0.5,inf,1\n");
    const char *network = scratch_file(
        scratch, "<graphml><key id='c' for='node' attr.name='capacity'/><graph><node id='a'>"
                 "<data key='c'>1.5</data></node><node id='b'><data key='c'>2</data></node>"
                 "<edge source='a' target='b'/></graph></graphml>");
    double alone = number_at(run_mux(scratch, ",sessions,,2,0.5,1.4,1\n", "capacity=1.5 buffer=99"),
                             "tail_probability");
    for (const char *queue = "ab"; *queue; queue++) {
        const buftail_value *tree = run_mux(
            scratch, NULL, "network=%s traffic=%s queue=%c buffer=99", network, traffic, *queue);
        assert_near(number_at(tree, "tail_probability"), alone, 1e-12);
        assert_true(has_warning(tree, "transit") == (*queue == 'b'));
        assert_written(scratch, "table", *queue == 'a' ? "formulas apply" : "50.0% of its load");
    }
}

/* One exponential source has the exact tail 0.5 exp(-2 B / 3), and is full while it loses at
 * rate 1.
 */
static void check_simulates_the_same_queue(void **state) {
    const buftail_value *tree =
        run_mux(*state, ",onoff,1,2,0.5,inf,1\n", "capacity=1 buffer=2,500 check time=2e5");
    assert_near(number_at(tree, "simulated.tail_probability.value"), 0.5 * exp(-4.0 / 3), 0.05);
    assert_near(number_at(tree, "simulated.loss_rate.value"),
                number_at(tree, "simulated.full_probability.value"), 0.05);
    assert_near(number_at(tree, "curve.1.simulated.loss_rate.events"), 0, 0);
    assert_written(*state, "table", "never seen");
    assert_written(*state, "csv", "simulated_tail_high");
}

static void mistakes_are_named(void **state) {
    static const char *const usage[][2] = {
        {"buffer=1", "needs --capacity"},
        {"capacity=1", "needs --buffer"},
        {"capacity=1 buffer=1 max-overflow=0.1", "leave one of them out"},
        {"capacity=1 max-overflow=0.1 max-loss=0.1", "not both"},
        {"capacity=1 max-overflow=0.1 by=luck", "--by 'luck'"},
        {"capacity=1 buffer=0..9", "above 0"},
        {"capacity=1 buffer=1,,2", "--buffer ''"},
        {"capacity=1 buffer=9..1", "must rise"},
        {"capacity=1 buffer=1..9:2.5", "number of sizes"},
        {"capacity=1 buffer=1..9:5000", "at most 1000"},
        {"buffer=5ms,1M max-overflow=0.1", "only sizes or only times"},
        {"capacity=1 max-overflow=0.1 by=estimate no-estimate", "not both"},
        {"capacity=1 max-loss=0.1 by=chernoff", "what --max-overflow limits"},
        {"capacity=1 buffer=1 queue=a", "go with --network"}};
    for (size_t i = 0; i < COUNT_OF(usage); i++)
        assert_study_refuses(*state, buftail_mux, ONE_SOURCE, usage[i][0], BUFTAIL_BAD_USAGE,
                             usage[i][1]);
    assert_study_refuses(*state, buftail_mux, NULL, "", BUFTAIL_BAD_USAGE, "a table of classes");
    assert_study_refuses(*state, buftail_mux, "web,sessions,,2,0.5,1.4\n", "capacity=1 buffer=1",
                         BUFTAIL_BAD_INPUT, ":2: class 'web' has no duration");
    assert_study_refuses(*state, buftail_mux, ONE_SOURCE, "capacity=0.5 max-overflow=0.1",
                         BUFTAIL_BAD_INPUT, "no buffer is enough");
    assert_study_refuses(*state, buftail_mux, ",bursts,,,1,inf,,1\n", "buffer=1 max-loss=1e-6",
                         BUFTAIL_BAD_INPUT, "no capacity meets");
}

static void reject_gsl_error(const char *reason, const char *file, int line, int code) {
    fail_msg("%s:%d: %s (%d)", file, line, reason, code);
}

/* This close to the worst case, hardly any window can overflow, which strains GSL's solvers. */
static void the_hosts_gsl_handler_is_kept(void **state) {
    gsl_error_handler_t *before = gsl_set_error_handler(reject_gsl_error);
    run_mux(*state, ",regulated,4,2,2,,,1\n", "capacity=3 buffer=3.33333332");
    assert_ptr_equal(gsl_set_error_handler(before), reject_gsl_error);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(buffers_come_as_lists_ranges_and_times),
                                       scratch_test(units_change_nothing),
                                       scratch_test(tiny_probabilities_are_not_zero),
                                       scratch_test(no_probability_exceeds_one),
                                       scratch_test(a_drift_near_zero_is_warned_of),
                                       scratch_test(a_busy_light_background_is_warned_of),
                                       scratch_test(regimes_without_a_formula_say_why),
                                       scratch_test(alike_classes_are_one),
                                       scratch_test(a_target_finds_the_buffer),
                                       scratch_test(light_traffic_is_sized_by_its_tail),
                                       scratch_test(a_buffer_may_be_zero),
                                       scratch_test(a_smooth_value_meets_its_target_closely),
                                       scratch_test(the_capacity_found_is_past_every_dip),
                                       scratch_test(a_network_lends_its_queue),
                                       scratch_test(check_simulates_the_same_queue),
                                       scratch_test(mistakes_are_named),
                                       scratch_test(the_hosts_gsl_handler_is_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
