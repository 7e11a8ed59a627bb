/* Failure rates in failures, whatif, size and optimize. */
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A sends 6 sessions to B and 3 to C. Either link's traffic can go round by the other. */
static const char triangle[] = "source,target,capacity,unavailability\n"
                               "A,B,20.5,0.00001\nA,C,12.5,0.01\nB,C,40.5,0\n";
static const char traffic[] = "name,source,target,load,rate,beta,duration\n"
                              "big,A,B,6,1,0.5,10\nsmall,A,C,3,1,0.5,10\n";

static struct study run(struct scratch *scratch, study_call *call, const char *options) {
    return study_run(call, scratch_file(scratch, triangle), "traffic=%s threads=1 %s",
                     scratch_file(scratch, traffic), options);
}

/* Of the queue from A to C, where this many sessions fit. */
static double overflow_over_states(unsigned room) {
    return 0.99 * ((1 - 1e-5) * gsl_cdf_poisson_Q(room, 3) + 1e-5 * gsl_cdf_poisson_Q(room, 9));
}

static void failures_rank_by_harm_times_likelihood(void **state) {
    struct study worst = run(*state, buftail_failures, "measure=utilisation");
    struct study likely = run(*state, buftail_failures, "measure=utilisation by-likelihood");
    assert_string_equal(text_at(worst.root, "scenarios.0.failed"), "A>B");
    assert_near(number_at(worst.root, "scenarios.0.probability"), 1e-5, 1e-12);
    assert_string_equal(text_at(likely.root, "scenarios.0.failed"), "A>C");
    assert_near(number_at(likely.root, "scenarios.0.expected_harm"), 0.01 * 3 / 20.5, 1e-9);
    study_free(&likely);
    study_free(&worst);
}

static void whatif_shows_the_change_in_availability(void **state) {
    struct study whatif = run(*state, buftail_whatif, "fail=B>C");
    assert_near(number_at(whatif.root, "availability.before.cut_off.probability"), 1e-7, 1e-6);
    assert_string_equal(text_at(whatif.root, "availability.pairs.0.target"), "C");
    assert_near(number_at(whatif.root, "availability.pairs.0.after.probability"), 0.01, 1e-9);
    study_free(&whatif);
    whatif = run(*state, buftail_whatif, "fail=B>C buffer=0 min-availability=99.9%");
    assert_false(buftail_result_passes(whatif.result));
    char *text = result_text(whatif.ctx, whatif.result, "table");
    assert_contains(text, "counting congestion");
    assert_contains(text, "failure lasts");
    free(text);
    study_free(&whatif);
}

/* Under the rare failure of A>B, 1e-6 would take room for 26 sessions. */
static void size_weighs_a_rare_failure_by_its_time(void **state) {
    struct study size = run(*state, buftail_size, "buffer=0 max-overflow=1e-6 over-all-states");
    const buftail_value *queue = queue_named(&size, "A>C");
    unsigned room = (unsigned)number_at(queue, "needed");
    assert_near(number_at(queue, "before.overflow.probability"), overflow_over_states(12), 0.3);
    assert_true(overflow_over_states(room) <= 1e-6 && overflow_over_states(room - 2) > 1e-6);
    /* This one meets the target while nothing has failed, but A>C is often down. */
    assert_true(
        0.01 * gsl_cdf_poisson_Q((unsigned)number_at(queue_named(&size, "A>B"), "needed"), 9) <=
        1e-6);
    study_free(&size);
}

static void size_refuses_a_target_below_what_is_unexplored(void **state) {
    struct study study =
        run(*state, buftail_info, "buffer=0 max-overflow=1e-6 over-all-states effort=1e-9");
    assert_null(buftail_size(study.ctx, study.model));
    assert_contains(buftail_error_message(study.ctx), "were not looked at");
    study_free(&study);
}

static void optimize_judges_over_all_states(void **state) {
    struct study optimized =
        run(*state, buftail_optimize, "buffer=0 over-all-states max-changes=0 precision=0.1");
    assert_near(number_at(queue_named(&optimized, "A>B"), "before.overflow.probability"),
                0.99 * gsl_cdf_poisson_Q(20, 6) + 0.01 * gsl_cdf_poisson_Q(20, 9), 0.15);
    study_free(&optimized);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(failures_rank_by_harm_times_likelihood),
        scratch_test(whatif_shows_the_change_in_availability),
        scratch_test(size_weighs_a_rare_failure_by_its_time),
        scratch_test(size_refuses_a_target_below_what_is_unexplored),
        scratch_test(optimize_judges_over_all_states),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
