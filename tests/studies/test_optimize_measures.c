/* optimize by annealing: of weights under each measure, and of routes by overflow and utilisation.
 */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GRAPH(body) "<graphml><graph edgedefault='undirected'>" body "</graph></graphml>"
#define NODES "<node id='a'/><node id='b'/><node id='c'/><node id='d'/>"
#define EDGE(from, to, capacity, weight) \
    "<edge source='" #from "' target='" #to "' capacity='" #capacity "' weight='" #weight "'/>"
#define CLASS(name, from, to, load)                                                      \
    "<node id='" #name "' source='" #from "' target='" #to "' load='" #load "' rate='1'" \
    " beta='0.5' duration='1000'/>"

/* Sessions of rate 1 and load 6 go from a to b, by a link of 4.5 and a detour of 8.5. All on the
 * detour, they fill 71 % and overflow P(N(6) > 8) = 0.153 of the time. An even split fills only 67
 * % of the link, but it overflows P(N(3) > 4) = 0.185. */
#define UNEQUAL NODES EDGE(a, b, 4.5, 1) EDGE(a, c, 8.5, 1) EDGE(c, b, 100, 1)

static double overflow_after(const struct study *study, const char *queue) {
    return number_at(queue_named(study, queue), "after.overflow.probability");
}

static void each_measure_gets_its_own_weights(void **state) {
    const char *path = scratch_file(*state, GRAPH(UNEQUAL CLASS(x, a, b, 6)));
    struct study study =
        study_run(buftail_optimize, path, "weights measure=utilisation effort=0.1");
    assert_near(number_at(study.root, "peak_utilisation.before"), 6 / 4.5, 1e-12);
    assert_near(number_at(study.root, "peak_utilisation.after"), 3 / 4.5, 1e-12);
    assert_near(number_at(study.root, "peak_utilisation.bound"), 6 / 13.0, 1e-9);
    assert_int_equal(size_at(study.root, "weights"), 1);
    assert_string_equal(text_at(study.root, "weights.0.link"), "a>b");
    assert_near(number_at(study.root, "weights.0.weight"), 2, 0);
    study_free(&study);
    study = study_run(buftail_optimize, path,
                      "weights buffer=1e-6 effort=0.1 precision=0.05 max-overflow=0.1");
    assert_near(number_at(study.root, "peak_utilisation.after"), 6 / 8.5, 1e-12);
    assert_true(fabs(overflow_after(&study, "a>c") / gsl_cdf_poisson_Q(8, 6) - 1) < 0.15);
    assert_false(buftail_result_passes(study.result));
    study_free(&study);
    /* Three sessions overload the detour, and two the link under an even split. */
    study = study_run(buftail_optimize, path, "weights effort=0.1");
    assert_near(number_at(study.root, "after"), 1.5, 0);
    study_free(&study);
}

/* Of the ways to share loads of 1, 2 and 3, the link is best off with 2 by utilisation (47 % at the
 * detour), and by overflow with 2 as well: P(N(2) > 4) = 0.053, against P(N(5) > 8) = 0.068. */
static void classes_move_by_overflow_and_utilisation(void **state) {
    const char *path =
        scratch_file(*state, GRAPH(UNEQUAL CLASS(x, a, b, 1) CLASS(y, a, b, 2) CLASS(z, a, b, 3)));
    struct study study = study_run(buftail_optimize, path, "measure=utilisation effort=0.3");
    assert_near(number_at(study.root, "peak_utilisation.after"), 4 / 8.5, 1e-12);
    study_free(&study);
    study = study_run(buftail_optimize, path, "buffer=1e-6 precision=0.05 effort=0.3");
    assert_int_equal(size_at(study.root, "changes"), 2);
    assert_true(fabs(overflow_after(&study, "a>b") / gsl_cdf_poisson_Q(4, 2) - 1) < 0.15);
    assert_true(fabs(overflow_after(&study, "a>c") / gsl_cdf_poisson_Q(8, 4) - 1) < 0.15);
    study_free(&study);
    study = study_run(buftail_optimize, path, "buffer=1e-6 max-changes=1 effort=0.3");
    assert_string_equal(text_at(study.root, "changes.0.class"), "z");
    study_free(&study);
}

/* Intact, nothing helps. Without a>b the traffic takes the thin detour, unless weights prefer the
 * wide one. */
static void the_worst_failure_counts_when_asked(void **state) {
    const char *path =
        scratch_file(*state, GRAPH(NODES EDGE(a, b, 100, 1) EDGE(a, c, 2, 1) EDGE(c, b, 2, 1)
                                       EDGE(a, d, 10, 2) EDGE(d, b, 10, 2) CLASS(x, a, b, 6)));
    struct study study =
        study_run(buftail_optimize, path, "weights measure=utilisation effort=0.1");
    assert_int_equal(size_at(study.root, "weights"), 0);
    study_free(&study);
    study =
        study_run(buftail_optimize, path, "weights measure=utilisation under-failures effort=0.1");
    assert_int_equal(size_at(study.root, "weights"), 1);
    assert_near(number_at(study.root, "worst_failure.before.peak_utilisation"), 3, 1e-12);
    assert_near(number_at(study.root, "worst_failure.after.peak_utilisation"), 0.6, 1e-12);
    assert_near(number_at(study.root, "worst_failure.peak_bound"), 0.5, 1e-9);
    assert_near(number_at(study.root, "peak_utilisation.after"), 0.06, 1e-12);
    study_free(&study);
}

/* The spur to d is far worse than a>b, and nothing can be done for it. */
static void a_stuck_queue_does_not_hide_the_next(void **state) {
    const char *path =
        scratch_file(*state, GRAPH(UNEQUAL EDGE(b, d, 1, 1) CLASS(x, a, b, 6) CLASS(y, b, d, 5)));
    const char *const options[] = {"weights", "max-changes=1"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        struct study study =
            study_run(buftail_optimize, path, "measure=utilisation effort=0.1 %s", options[i]);
        assert_true(number_at(queue_named(&study, "a>b"), "after.load") <= 3);
        study_free(&study);
    }
}

static void weights_become_whole_and_parallel_links_replay(void **state) {
    const char *path =
        scratch_file(*state, GRAPH(NODES EDGE(a, b, 5, 0.25) EDGE(a, b, 5, 0.4) CLASS(x, a, b, 6)));
    struct study study =
        study_run(buftail_optimize, path, "weights measure=utilisation max-changes=all effort=0.1");
    assert_int_equal(size_at(study.root, "weights"), 4);
    assert_near(number_at(study.root, "peak_utilisation.after"), 0.6, 1e-12);
    struct study replay =
        study_run(buftail_whatif, path, "scenario=%s", study_save(*state, &study, "scenario"));
    assert_near(number_at(queue_named(&replay, "a>b#2"), "after.load"), 3, 1e-12);
    study_free(&replay);
    study_free(&study);
}

/* Rounding ties the two links, which overloads the thin one, and the search has no work to mend it.
 */
static void a_result_that_is_worse_is_dropped(void **state) {
    const char *path = scratch_file(
        *state, GRAPH(NODES EDGE(a, b, 10, 1.01) EDGE(a, b, 1, 1.02) CLASS(x, a, b, 6)));
    struct study study = study_run(buftail_optimize, path,
                                   "weights measure=utilisation max-changes=all effort=1e-12");
    assert_string_equal(text_at(study.root, "search"), "stopped");
    assert_int_equal(size_at(study.root, "weights"), 0);
    assert_near(number_at(study.root, "peak_utilisation.after"), 0.6, 1e-12);
    study_free(&study);
}

static void assert_refused(struct scratch *scratch, const char *path, const char *name,
                           const char *value, const char *cause) {
    buftail_context *ctx = buftail_context_new();
    buftail_model *model = buftail_model_read(scratch->ctx, path);
    assert_true(buftail_option_set(ctx, name, value));
    assert_null(buftail_optimize(ctx, model));
    assert_non_null(strstr(buftail_error_message(ctx), cause));
    buftail_model_free(model);
    buftail_context_free(ctx);
}

static void bad_requests_name_their_cause(void **state) {
    const char *path =
        scratch_file(*state, GRAPH(NODES EDGE(a, b, 5, 1) EDGE(a, b, 5, 1e12) CLASS(x, a, b, 1)));
    assert_refused(*state, path, "under-failures", NULL, "needs --weights");
    assert_refused(*state, path, "max-changes", "some", "or 'all'");
    assert_refused(*state, path, "max-changes", "1.5", "whole number");
    assert_refused(*state, path, "measure", "overflow", "--buffer");
    assert_refused(*state, path, "weights", NULL, "billionth");
}

static int improved_count;

static void check_replay(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, 8);
    for (int c = 2; c < plan.class_count; c++)
        plan.classes[c].shortest = true;
    const char *path = plan_file(scratch, &plan, true);
    int most = 1 + pick(rng, 3);
    bool by_load = pick(rng, 2);
    struct study study =
        study_run(buftail_optimize, path, "weights effort=0.05 max-changes=%d measure=%s", most,
                  by_load ? "utilisation" : "exponent");
    double before = number_at(study.root, "peak_utilisation.before");
    double after = number_at(study.root, "peak_utilisation.after");
    assert_true(size_at(study.root, "weights") <= (size_t)most);
    assert_true(number_at(study.root, "peak_utilisation.bound") <= fmin(before, after));
    assert_true(by_load ? after <= before + 1e-9
                        : number_at(study.root, "after") >= number_at(study.root, "before"));
    if (size_at(study.root, "weights") > 0) {
        struct study replay = study_run(buftail_whatif, path, "effort=0.05 scenario=%s",
                                        study_save(scratch, &study, "scenario"));
        struct study analysis =
            study_run(buftail_analyze, study_save(scratch, &study, "graphml"), "effort=0.05");
        assert_after_equals(&study, &analysis);
        assert_after_equals(&replay, &analysis);
        improved_count++;
        study_free(&analysis);
        study_free(&replay);
    }
    study_free(&study);
}

static void scenarios_replay_to_the_same_figures(void **state) {
    (void)state;
    for_each_seed(20, check_replay);
    assert_true(improved_count >= 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(each_measure_gets_its_own_weights),
                                       scratch_test(classes_move_by_overflow_and_utilisation),
                                       scratch_test(the_worst_failure_counts_when_asked),
                                       scratch_test(a_stuck_queue_does_not_hide_the_next),
                                       scratch_test(weights_become_whole_and_parallel_links_replay),
                                       scratch_test(a_result_that_is_worse_is_dropped),
                                       scratch_test(bad_requests_name_their_cause),
                                       cmocka_unit_test(scenarios_replay_to_the_same_figures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
