/* Every command over a period, on readings whose overflow has a closed form. */
#include "tests/evaluate/month.h"
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { SLOTS_A_DAY = 288, WEEK = 7 * SLOTS_A_DAY };

static const char *const TRIANGLE = "source,target,capacity\nA,B,10G\nA,C,10G\nC,B,10G\n";

/* Sessions this short leave a reading all of their variance. */
static const char *const SESSIONS = "rate=230M beta=inf duration=0.01 buffer=0";

static double poisson_overflow(double load, double capacity) {
    return gsl_cdf_poisson_Q((unsigned)(capacity / 230e6), load / 230e6);
}

static int hour_of(int slot) { return slot / 12 % 24; }

/* The first column is busy on weekday evenings. The second, which is smaller, is busy each night.
 */
static double weekly(const void *user, int column, int slot) {
    (void)user;
    if (column == 0)
        return slot / SLOTS_A_DAY % 7 < 5 && hour_of(slot) >= 19 && hour_of(slot) < 22 ? 7e9
               : hour_of(slot) >= 4 && hour_of(slot) < 8                               ? 1e9
                                                                                       : 3e9;
    return hour_of(slot) == 2 ? 4e9 : 0.5e9;
}

static double weekly_mean(double (*of_load)(double, double), int columns, double capacity) {
    double sum = 0;
    for (int slot = 0; slot < WEEK; slot++)
        sum += of_load(weekly(NULL, 0, slot) + (columns > 1 ? weekly(NULL, 1, slot) : 0), capacity);
    return sum / WEEK;
}

static double poisson_loss(double load, double capacity) {
    unsigned most = (unsigned)(capacity / 230e6);
    return load * gsl_cdf_poisson_Q(most - 1, load / 230e6) -
           capacity * gsl_cdf_poisson_Q(most, load / 230e6);
}

static double just_load(double load, double capacity) { return load + 0 * capacity; }

static struct study over_a_week(struct scratch *scratch, study_call *call, const char *kind,
                                const char *options) {
    return study_run(call, scratch_file(scratch, TRIANGLE), "%s=%s %s %s", kind,
                     table_file(scratch, "A>B,A>C", 2, WEEK, weekly, NULL), SESSIONS, options);
}

static void figures_are_means_over_the_slots(void **state) {
    static const char *const kinds[] = {"series", "counters"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct study study = over_a_week(*state, buftail_risk, kinds[i], "precision=0.05");
        const buftail_value *queue = queue_named(&study, "A>B");
        double overflow = weekly_mean(poisson_overflow, 1, 10e9),
               mean = weekly_mean(just_load, 1, 0);
        assert_near(number_at(queue, "overflow.probability"), overflow, 0.2);
        assert_near(number_at(queue, "loss.fraction"), weekly_mean(poisson_loss, 1, 10e9) / mean,
                    0.25);
        assert_near(number_at(study.root, "classes.0.loss_fraction"),
                    number_at(queue, "loss.fraction"), 0.01);
        assert_near(number_at(queue, "hours.44"), poisson_overflow(7e9, 10e9), 0.2);
        assert_true(number_at(queue, "hours.140") < 1e-8);
        assert_near(number_at(queue, "readings.mean"), mean, 1e-6);
        assert_near(number_at(queue, "readings.p95"), 7e9, 1e-6);
        assert_string_equal(text_at(queue, "peak_hours"), "weekdays 19:00-22:00");
        assert_contains(text_at(queue, "spells.0.start"), "2026-03-02T19:00");
        assert_near(number_at(queue, "spells.0.overflow_seconds"),
                    3 * 3600 * poisson_overflow(7e9, 10e9), 0.2);
        assert_int_equal(buftail_value_type_of(value_at_path(queue, "readings.growth")),
                         BUFTAIL_NULL);
        assert_near(number_at(study.root, "period.slots"), WEEK, 0);
        /* A link without a counter is unknown, and one without demands is idle. */
        assert_int_equal(
            buftail_value_type_of(value_at_path(queue_named(&study, "B>A"), "overflow")),
            i ? BUFTAIL_NULL : BUFTAIL_OBJECT);
        study_free(&study);
    }
}

static void threads_and_the_choice_of_queues_change_nothing(void **state) {
    struct study all =
        over_a_week(*state, buftail_risk, "counters", "threads=3 min-probability=1e-30");
    struct study one =
        over_a_week(*state, buftail_risk, "counters", "threads=1 min-probability=1e-30 queue=A>C");
    assert_near(number_at(queue_named(&one, "A>C"), "overflow.probability"),
                number_at(queue_named(&all, "A>C"), "overflow.probability"), 0);
    study_free(&one);
    study_free(&all);
}

static void analyze_takes_the_busiest_hour(void **state) {
    struct study study = over_a_week(*state, buftail_analyze, "series", "scale=1.2");
    assert_contains(text_at(study.root, "period.busiest_hour"), "2026-03-02T19:00");
    assert_near(number_at(queue_named(&study, "A>B"), "load"), 8.4e9, 1e-6);
    study_free(&study);
}

static void failures_and_changes_are_judged_over_the_period(void **state) {
    struct study failures = over_a_week(*state, buftail_failures, "series", "max-overflow=0.01");
    struct study whatif = over_a_week(*state, buftail_whatif, "series", "fail=A>B best-window=3h");
    double expected = weekly_mean(poisson_overflow, 2, 10e9);
    assert_near(number_at(queue_named(&failures, "A>C"), "overflow.probability"), expected, 0.3);
    assert_near(number_at(queue_named(&whatif, "A>C"), "after.overflow.probability"), expected,
                0.3);
    /* The busiest hour alone would fail. */
    assert_true(poisson_overflow(7.5e9, 10e9) > 0.01);
    assert_string_equal(text_at(failures.root, "gate.outcome"), "passed");
    assert_contains(text_at(whatif.root, "best_windows.0.start"), " 04:00");
    assert_true(number_at(whatif.root, "best_windows.0.overflow.high") <= 1e-12);
    assert_near(number_at(whatif.root, "worst_window.overflow.probability"),
                poisson_overflow(7.5e9, 10e9), 0.3);
    study_free(&whatif);
    study_free(&failures);
}

static void each_queue_is_sized_for_its_own_busy_hour(void **state) {
    struct study study =
        over_a_week(*state, buftail_size, "counters", "measure=utilisation target=0.25");
    assert_near(number_at(queue_named(&study, "A>B"), "needed"), 28e9, 1e-5);
    assert_near(number_at(queue_named(&study, "A>C"), "needed"), 16e9, 1e-5);
    study_free(&study);
    study = over_a_week(*state, buftail_size, "counters", "max-overflow=1e-5");
    double needed = number_at(queue_named(&study, "A>B"), "needed");
    assert_true(weekly_mean(poisson_overflow, 1, needed) <= 1.2e-5);
    assert_true(weekly_mean(poisson_overflow, 1, 0.92 * needed) > 1e-5);
    study_free(&study);
}

/* 40 % a year, with a wobble from day to day, a weekly cycle and a day's gap. */
static double growing(const void *user, int column, int slot) {
    int day = slot / SLOTS_A_DAY;
    return day == 9 ? NAN
                    : weekly(user, column, slot) * pow(1.4, slot / 365.25 / SLOTS_A_DAY) *
                          (1 + 0.004 * sin(day * day));
}

static void growth_is_found_despite_gaps_and_weekends(void **state) {
    const char *counters = table_file(*state, "A>B", 1, 8 * WEEK, growing, NULL);
    struct study study = study_run(buftail_risk, scratch_file(*state, TRIANGLE), "counters=%s %s",
                                   counters, SESSIONS);
    const buftail_value *readings = value_at_path(queue_named(&study, "A>B"), "readings");
    assert_near(number_at(readings, "missing"), 1.0 / 56, 1e-9);
    assert_true(number_at(readings, "growth.low") < 0.4 &&
                number_at(readings, "growth.high") > 0.4);
    assert_true(number_at(readings, "growth.high") - number_at(readings, "growth.low") < 0.15);
    study_free(&study);
}

static double with_full_hour(const void *user, int column, int slot) {
    (void)column;
    return slot >= 120 && slot < 132 ? *(const double *)user : 2e9;
}

static void a_full_link_is_marked_and_long_overloads_are_read_off(void **state) {
    const char *network = scratch_file(*state, TRIANGLE);
    struct study study = study_run(
        buftail_risk, network, "counters=%s %s",
        table_file(*state, "A>B", 1, SLOTS_A_DAY, with_full_hour, &(double){9.95e9}), SESSIONS);
    assert_string_equal(text_at(queue_named(&study, "A>B"), "overflow.doubts.0"), "saturated");
    assert_true(number_at(queue_named(&study, "A>B"), "overflow.high") >= 1.0 / 24);
    study_free(&study);
    study = study_run(buftail_risk, network, "series=%s %s windows=5min,1h",
                      table_file(*state, "A>B", 1, SLOTS_A_DAY, with_full_hour, &(double){11e9}),
                      SESSIONS);
    assert_near(number_at(queue_named(&study, "A>B"), "windows.0.probability"), 1.0 / 24, 1e-9);
    /* An hour is overloaded if it holds 11 or 12 of those slots. */
    assert_near(number_at(queue_named(&study, "A>B"), "windows.1.probability"),
                3.0 / (SLOTS_A_DAY - 11), 1e-9);
    study_free(&study);
}

static double wobbling(const void *user, int column, int slot) {
    return 6e9 + 0 * column + *(const double *)user * sin(slot * (double)slot);
}

static void without_a_mix_the_wobble_decides_and_is_marked(void **state) {
    const char *network = scratch_file(*state, TRIANGLE),
               *rough = table_file(*state, "A>B", 1, WEEK, wobbling, &(double){1e9});
    struct study study = study_run(buftail_risk, network, "counters=%s buffer=50ms", rough);
    const buftail_value *overflow = value_at_path(queue_named(&study, "A>B"), "overflow");
    assert_string_equal(text_at(overflow, "doubts.0"), "from-readings");
    assert_true(number_at(overflow, "probability") > 1e-3 &&
                number_at(overflow, "high") > 20 * number_at(overflow, "low"));
    assert_null(buftail_analyze(study.ctx, study.model));
    assert_contains(buftail_error_message(study.ctx), "--mix");
    study_free(&study);
    study = study_run(buftail_risk, network, "counters=%s buffer=50ms",
                      table_file(*state, "A>B", 1, WEEK, wobbling, &(double){1e7}));
    assert_string_equal(text_at(queue_named(&study, "A>B"), "overflow.method"), "negligible");
    study_free(&study);
    study = study_run(buftail_whatif, network, "counters=%s buffer=50ms scale=1.2", rough);
    assert_string_equal(text_at(study.root, "verdict"), "worse");
    study_free(&study);
    study = study_run(buftail_optimize, network, "series=%s buffer=50ms", rough);
    assert_near(number_at(queue_named(&study, "A>B"), "before.load"), 6e9, 0.1);
    study_free(&study);
    study = study_run(buftail_size, network, "counters=%s buffer=50ms max-overflow=1e-3", rough);
    assert_true(number_at(queue_named(&study, "A>B"), "needed") > 10e9);
    study_free(&study);
}

static void parallel_links_keep_their_own_counters(void **state) {
    const char *network = scratch_file(*state, "source,target,capacity\nA,B,10G\nA,B,10G\n");
    struct study study =
        study_run(buftail_risk, network, "counters=%s %s",
                  table_file(*state, "A>B#2,A>B#1", 2, WEEK, weekly, NULL), SESSIONS);
    assert_near(number_at(queue_named(&study, "A>B#2"), "readings.max"), 7e9, 1e-6);
    assert_near(number_at(queue_named(&study, "A>B"), "readings.max"), 4e9, 1e-6);
    study_free(&study);
}

static void slots_longer_than_a_window_count_for_it(void **state) {
    struct study study =
        over_a_week(*state, buftail_whatif, "series", "slot=1d scale=2 best-window=2h");
    double weekday = 2 * (3 * 7e9 + 4 * 1e9 + 17 * 3e9) / 24;
    assert_near(number_at(study.root, "worst_window.overflow.probability"),
                poisson_overflow(weekday, 10e9), 0.3);
    study_free(&study);
}

static void scale_reaches_demands_and_single_queues(void **state) {
    struct study plain = over_a_week(*state, buftail_demands, "counters", ""),
                 scaled = over_a_week(*state, buftail_demands, "counters", "scale=2");
    assert_near(number_at(scaled.root, "pairs.0.mean"), 2 * number_at(plain.root, "pairs.0.mean"),
                1e-6);
    buftail_option_clear(scaled.ctx, "counters");
    assert_true(buftail_option_set(scaled.ctx, "capacity", "10G") &&
                buftail_option_set(scaled.ctx, "buffer", "1MB"));
    buftail_result *result =
        buftail_mux(scaled.ctx, scratch_file(*state, "rate,load,beta,duration\n100M,3G,0.5,10\n"));
    assert_succeeds(scaled.ctx, result);
    assert_near(number_at(buftail_result_value(scaled.ctx, result), "load"), 6e9, 1e-12);
    buftail_result_free(result);
    study_free(&scaled);
    study_free(&plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(figures_are_means_over_the_slots),
        scratch_test(threads_and_the_choice_of_queues_change_nothing),
        scratch_test(analyze_takes_the_busiest_hour),
        scratch_test(failures_and_changes_are_judged_over_the_period),
        scratch_test(each_queue_is_sized_for_its_own_busy_hour),
        scratch_test(growth_is_found_despite_gaps_and_weekends),
        scratch_test(a_full_link_is_marked_and_long_overloads_are_read_off),
        scratch_test(without_a_mix_the_wobble_decides_and_is_marked),
        scratch_test(slots_longer_than_a_window_count_for_it),
        scratch_test(scale_reaches_demands_and_single_queues),
        scratch_test(parallel_links_keep_their_own_counters)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
