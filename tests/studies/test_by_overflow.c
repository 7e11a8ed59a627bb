/* whatif and size against Poisson tails. Sessions of rate 1 last far longer than a buffer takes to
 * fill, so a queue overflows while more of them are on than it has capacity. */
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define SAMPLING "threads=1 buffer=0.001 rate=1 beta=0.8 duration=1000 "

static double tail(double mean, double capacity) {
    return gsl_cdf_poisson_Q((unsigned)capacity, mean);
}

static double lost_share(double mean, double capacity) {
    double sum = 0;
    for (unsigned n = (unsigned)capacity + 1; n < 200; n++)
        sum += (n - capacity) * gsl_ran_poisson_pdf(n, mean);
    return sum / mean;
}

/* The least number of sessions that must fit. */
static double quantile(double mean, double target) {
    double count = 0;
    while (tail(mean, count) > target)
        count++;
    return count;
}

static const char *graph_file(struct scratch *scratch, const char *body) {
    char text[2048];
    snprintf(text, sizeof text, "<graphml><graph edgedefault='undirected'>%s</graph></graphml>",
             body);
    return scratch_file(scratch, text);
}

static const char *const two_queues =
    "<node id='a' capacity='10.5'/><node id='b' capacity='15.5'/>"
    "<node id='x' route='a' load='4'/><node id='y' route='b' load='4'/>";

/* Twice the half-width of the interval, which is about four standard errors. */
static void assert_overflow(const buftail_value *side, double expected) {
    assert_near(number_at(side, "overflow.probability"), expected, 0.4);
    assert_true(number_at(side, "overflow.high") >= number_at(side, "overflow.probability"));
}

static bool flag_at(const buftail_value *value, const char *path) {
    return buftail_value_is_true(value_at_path(value, path));
}

static void assert_holds(double capacity, double sessions) {
    if (!(capacity >= sessions * 0.999 && capacity < 1.05 * sessions))
        fail_msg("the capacity %g is not just enough for %g sessions", capacity, sessions);
}

static void whatif_gives_the_tails_before_and_after(void **state) {
    const struct {
        const char *change, *verdict;
        double mean, capacity;
    } cases[] = {{"scale=x=1.5", "worse", 6, 10.5},
                 {"add-demand=a=2", "worse", 6, 10.5},
                 {"set-capacity=a=12.5", "better", 4, 12.5},
                 {"set-rate=x=0.4", "better", 10, 26.25},
                 {"set-capacity=a=10.7", "same", 4, 10.7}};
    const char *path = graph_file(*state, two_queues);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct study study = study_run(buftail_whatif, path, SAMPLING "%s", cases[i].change);
        const buftail_value *a = queue_named(&study, "a"), *b = queue_named(&study, "b");
        assert_string_equal(text_at(study.root, "measure"), "overflow");
        if (strcmp(text_at(study.root, "verdict"), "undecided") != 0 || i + 1 < COUNT_OF(cases))
            assert_string_equal(text_at(study.root, "verdict"), cases[i].verdict);
        assert_overflow(value_at_path(a, "before"), tail(4, 10.5));
        assert_overflow(value_at_path(a, "after"), tail(cases[i].mean, cases[i].capacity));
        assert_near(number_at(a, "after.loss.fraction"),
                    lost_share(cases[i].mean, cases[i].capacity), 0.5);
        assert_string_equal(text_at(b, "change"), "same");
        assert_near(number_at(b, "after.overflow.probability"),
                    number_at(b, "before.overflow.probability"), 0);
        study_free(&study);
    }
}

static void whatif_gates_on_the_changed_model(void **state) {
    const struct {
        const char *options, *outcome;
    } cases[] = {{"set-capacity=a=12.5 max-overflow=1e-3", "passed"},
                 {"scale=1 max-overflow=1e-3", "above"},
                 {"scale=1 max-overflow=1e-3 measure=utilisation", "above"},
                 {"scale=1 max-overflow=0.1 min-exponent=99", "below"},
                 {"scale=3 set-buffer=a=inf set-capacity=b=99 max-overflow=0.1", "above"}};
    const char *path = graph_file(*state, two_queues);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct study study = study_run(buftail_whatif, path, SAMPLING "%s", cases[i].options);
        assert_string_equal(text_at(study.root, "gate.outcome"), cases[i].outcome);
        assert_int_equal(buftail_result_passes(study.result), i == 0);
        assert_int_equal(flag_at(study.root, "gate.passes"), i == 0);
        study_free(&study);
    }
}

static void size_finds_the_poisson_quantile(void **state) {
    static const double targets[] = {1.5e-4, 1e-9};
    const char *path = graph_file(*state, two_queues);
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        struct study study = study_run(buftail_size, path, SAMPLING "max-overflow=%g", targets[i]);
        const buftail_value *a = queue_named(&study, "a");
        assert_holds(number_at(a, "needed"), quantile(4, targets[i]));
        assert_overflow(value_at_path(a, "before"), tail(4, 10.5));
        assert_true(number_at(a, "after.overflow.high") <= targets[i]);
        assert_int_equal(flag_at(queue_named(&study, "b"), "upgrade"), tail(4, 15.5) > targets[i]);
        study_free(&study);
    }
    struct study study = study_run(buftail_size, path, SAMPLING "max-loss=1e-5");
    double needed = number_at(queue_named(&study, "a"), "needed");
    assert_true(lost_share(4, needed) <= 1e-5 && lost_share(4, 0.95 * needed) > 1e-5);
    study_free(&study);
}

/* 13 sessions must fit, and the headroom above that must not cost the next port. */
static void a_port_that_just_suffices_is_bought(void **state) {
    struct study study = study_run(buftail_size, graph_file(*state, two_queues),
                                   SAMPLING "max-overflow=1.5e-4 ports=13.02,40");
    assert_near(number_at(queue_named(&study, "a"), "needed"), 13.02, 0);
    study_free(&study);
}

/* A queue at 96 % of the target would pass a gate on some seeds only. */
static void a_queue_just_within_the_target_is_upgraded(void **state) {
    for (int is_close = 0; is_close < 2; is_close++) {
        struct study study = study_run(buftail_size, graph_file(*state, two_queues),
                                       SAMPLING "precision=0.02 max-overflow=%g",
                                       tail(4, 10.5) / (is_close ? 0.96 : 0.8));
        assert_int_equal(flag_at(queue_named(&study, "a"), "upgrade"), is_close);
        assert_int_equal(flag_at(queue_named(&study, "a"), "precaution"), is_close);
        study_free(&study);
    }
}

static void the_cures_meet_the_target(void **state) {
    const char *path = graph_file(*state, two_queues);
    struct study study = study_run(buftail_size, path, SAMPLING "max-overflow=1e-3 duration=3");
    const buftail_value *a = queue_named(&study, "a");
    double rate = number_at(a, "cures.rate"), time = number_at(a, "cures.buffer_time");
    assert_true(tail(4 / rate, 10.5 / rate) <= 1e-3 && rate > 0.65);
    assert_int_equal(size_at(queue_named(&study, "b"), "cures"), 0);
    assert_string_equal(text_at(a, "cures.buffer_method"), "sampled");
    study_free(&study);
    /* Sessions that last 1,000 s would need a buffer of minutes, which is no cure. */
    study = study_run(buftail_size, path, SAMPLING "max-overflow=1e-3");
    assert_false(number_at(queue_named(&study, "a"), "cures.buffer_time") < INFINITY);
    study_free(&study);
    for (int half = 0; half < 2; half++) {
        study = study_run(buftail_whatif, path,
                          SAMPLING "duration=3 seed=2 precision=0.05 set-buffer=a=%gs",
                          half ? time / 3 : time);
        assert_int_equal(number_at(queue_named(&study, "a"), "after.overflow.probability") > 1e-3,
                         half);
        study_free(&study);
    }
}

/* A Pareto burst exceeds the buffer as often at any capacity, and so much of it is lost. */
static void a_target_that_nothing_meets_is_refused(void **state) {
    struct scratch *scratch = *state;
    const char *path =
        graph_file(scratch, "<node id='a' capacity='10' buffer='1'/><node id='x' route='a' "
                            "load='4' model='bursts' burst='1' beta='0.8'/>");
    buftail_model *model = buftail_model_read(scratch->ctx, path);
    assert_succeeds(scratch->ctx, model && buftail_option_set(scratch->ctx, "max-loss", "1e-4"));
    assert_null(buftail_size(scratch->ctx, model));
    assert_contains(buftail_error_message(scratch->ctx), "is shown to meet the target at 'a'");
    buftail_model_free(model);
}

/* One session fills this buffer, so overflow falls slowly with the capacity, and a fifth of it is
 * more than 5 % of capacity. */
static void a_slowly_falling_tail_is_searched_more_precisely(void **state) {
    const char *path =
        graph_file(*state, "<node id='a' capacity='0.3'/><node id='x' route='a' load='0.1'/>");
    struct study study =
        study_run(buftail_size, path, SAMPLING "duration=1 buffer=1 max-overflow=0.01");
    double needed = number_at(study.root, "queues.0.needed");
    study_free(&study);
    for (int less = 0; less < 2; less++) {
        study = study_run(buftail_whatif, path,
                          SAMPLING "duration=1 buffer=1 seed=2 precision=0.02 set-capacity=a=%g",
                          less ? 0.95 * needed : needed);
        assert_int_equal(number_at(study.root, "queues.0.after.overflow.probability") > 0.01, less);
        study_free(&study);
    }
}

static void an_upgrade_exposes_the_next_queue(void **state) {
    const char *path = graph_file(
        *state,
        "<node id='a'/><node id='b'/><node id='c'/><node id='x' route='a&gt;b&gt;c' load='4'/>"
        "<edge source='a' target='b' capacity='10.5'/><edge source='b' target='c' "
        "capacity='11.5'/>");
    struct study study = study_run(buftail_size, path, SAMPLING "max-overflow=1.5e-4");
    assert_near(number_at(queue_named(&study, "b>c"), "before.overflow.probability"), 0, 0);
    assert_holds(number_at(queue_named(&study, "a>b"), "needed"), 13);
    assert_holds(number_at(queue_named(&study, "b>c"), "needed"), 13);
    assert_false(flag_at(queue_named(&study, "b>a"), "upgrade"));
    study_free(&study);
    /* Its feeder would shield b>c for ever, but its own mean load fills it. */
    study = study_run(buftail_size, path, SAMPLING "max-overflow=0.01 growth=100%%");
    assert_near(number_at(queue_named(&study, "b>c"), "months"), 12 * log2(11.5 / 4), 1e-9);
    study_free(&study);
}

/* When a>b fails, its 4 join the 2 on a>c. */
static void size_covers_each_failure(void **state) {
    const char *path = graph_file(
        *state,
        "<node id='a'/><node id='b'/><node id='c'/><edge source='a' target='b' capacity='30'/>"
        "<edge source='a' target='c' capacity='10.5'/><edge source='c' target='b' capacity='30'/>"
        "<node id='x' source='a' target='b' load='4'/><node id='y' source='a' target='c' "
        "load='2'/>");
    struct study study = study_run(buftail_size, path, SAMPLING "max-overflow=1e-4 under-failures");
    const buftail_value *detour = queue_named(&study, "a>c");
    assert_holds(number_at(detour, "needed"), quantile(6, 1e-4));
    assert_string_equal(text_at(detour, "cause"), "a>b");
    assert_overflow(value_at_path(detour, "before"), tail(6, 10.5));
    assert_false(flag_at(queue_named(&study, "a>b"), "upgrade"));
    study_free(&study);
}

static void growth_ends_where_the_tail_reaches_the_target(void **state) {
    const char *path = graph_file(*state, two_queues);
    struct study study =
        study_run(buftail_size, path, SAMPLING "max-overflow=1e-3 growth=30%% ports=20.5");
    double months = number_at(queue_named(&study, "b"), "months");
    assert_true(tail(4 * pow(1.3, months / 12), 15.5) <= 1.1e-3);
    assert_true(tail(4 * pow(1.3, (months + 2.5) / 12), 15.5) > 1e-3);
    assert_near(number_at(queue_named(&study, "a"), "months"), 0, 0);
    months = number_at(queue_named(&study, "a"), "months_after");
    assert_true(tail(4 * pow(1.3, months / 12), 20.5) <= 1.1e-3);
    assert_true(tail(4 * pow(1.3, (months + 2.5) / 12), 20.5) > 1e-3);
    study_free(&study);
    study = study_run(buftail_size, path, SAMPLING "max-overflow=1e-3 growth=1%%");
    assert_true(isinf(number_at(queue_named(&study, "b"), "months")));
    study_free(&study);
}

/* Overflows of 0.04, 0.003 and 0.4. Only the dear port cures c, and the cheap one leaves 0.002. */
static void a_budget_removes_the_most_overflow(void **state) {
    const char *path = graph_file(
        *state,
        "<node id='a' capacity='10.5'/><node id='b' capacity='10.5'/><node id='c' capacity='10.5'/>"
        "<node id='x' route='a' load='6'/><node id='y' route='b' load='4'/><node id='z' route='c' "
        "load='10'/>");
    static const struct {
        double budget, needed[3];
    } cases[] = {{0.5, {10.5, 10.5, 10.5}},
                 {1, {10.5, 10.5, 20.5}},
                 {2, {20.5, 10.5, 20.5}},
                 {3, {20.5, 20.5, 20.5}},
                 {9, {20.5, 20.5, 40.5}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct study study = study_run(buftail_size, path,
                                       SAMPLING "max-overflow=1e-4 ports=20.5=1,40.5=1.9 budget=%g",
                                       cases[i].budget);
        for (int q = 0; q < 3; q++)
            assert_near(number_at(queue_named(&study, (char[]){(char)('a' + q), 0}), "needed"),
                        cases[i].needed[q], 0);
        assert_near(number_at(study.root, "full_cost"), 3.9, 1e-12);
        assert_int_equal(flag_at(study.root, "meets_target"), cases[i].budget > 3.9);
        study_free(&study);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(whatif_gives_the_tails_before_and_after),
        scratch_test(whatif_gates_on_the_changed_model),
        scratch_test(size_finds_the_poisson_quantile),
        scratch_test(a_port_that_just_suffices_is_bought),
        scratch_test(a_queue_just_within_the_target_is_upgraded),
        scratch_test(the_cures_meet_the_target),
        scratch_test(a_target_that_nothing_meets_is_refused),
        scratch_test(a_slowly_falling_tail_is_searched_more_precisely),
        scratch_test(an_upgrade_exposes_the_next_queue),
        scratch_test(size_covers_each_failure),
        scratch_test(growth_ends_where_the_tail_reaches_the_target),
        scratch_test(a_budget_removes_the_most_overflow)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
