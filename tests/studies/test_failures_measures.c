/* failures by overflow and utilisation, against Poisson tails, and its quick paths against slow. */
#include "studies/failures.h"
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>

/* Sessions of rate 1 and load 4 take a>b, or else a>c>b. Others, of load 1, go on a spur to d. With
 * tiny buffers a queue overflows while the Poisson number of sessions exceeds its capacity. */
#define SPUR(detour_weight)                                                                     \
    "<graphml><graph edgedefault='undirected'><node id='a'/><node id='b'/><node id='c'/>"       \
    "<node id='d'/><edge source='a' target='b' capacity='10.5' weight='1'/>"                    \
    "<edge source='a' target='c' capacity='6.5' weight='" detour_weight "'/>"                   \
    "<edge source='c' target='b' capacity='50' weight='1'/>"                                    \
    "<edge source='b' target='d' capacity='7.5' weight='1'/>"                                   \
    "<node id='x' source='a' target='b' rate='1' load='4' beta='0.5' duration='1000'/>"         \
    "<node id='y' source='b' target='d' rate='1' load='1' beta='0.5' duration='1000'/></graph>" \
    "</graphml>"

static const buftail_value *scenario_named(const struct study *study, const char *name) {
    const buftail_value *scenarios = buftail_value_field(study->root, "scenarios");
    size_t i = 0;
    while (strcmp(text_at(buftail_value_at(scenarios, i), "failed"), name) != 0)
        assert_true(++i < buftail_value_size(scenarios));
    return buftail_value_at(scenarios, i);
}

static void assert_poisson_tail(double found, unsigned most, double mean) {
    assert_true(fabs(found / gsl_cdf_poisson_Q(most, mean) - 1) < 0.15);
}

static void overflow_follows_poisson_tails(void **state) {
    const char *path = scratch_file(*state, SPUR("1"));
    struct study study = study_run(buftail_failures, path, "buffer=1e-6 precision=0.05");
    assert_string_equal(text_at(study.root, "measure"), "overflow");
    assert_string_equal(text_at(study.root, "scenarios.0.failed"), "b>d");
    assert_string_equal(text_at(study.root, "scenarios.1.failed"), "a>b");
    assert_poisson_tail(number_at(study.root, "intact.overflow"), 10, 4);
    const buftail_value *detour = scenario_named(&study, "a>b"),
                        *idle = scenario_named(&study, "a>c");
    assert_poisson_tail(number_at(detour, "overflow"), 6, 4);
    assert_string_equal(text_at(detour, "worst_overflow.queue"), "a>c");
    assert_string_equal(text_at(detour, "harm.queue"), "a>c");
    assert_poisson_tail(number_at(detour, "harm.amount"), 6, 4);
    assert_near(number_at(idle, "overflow"), number_at(study.root, "intact.overflow"), 0);
    assert_string_equal(text_at(idle, "harm.queue"), "");
    assert_string_equal(text_at(study.root, "queues.0.name"), "a>c");
    assert_string_equal(text_at(study.root, "queues.0.cause"), "a>b");
    assert_poisson_tail(number_at(study.root, "queues.0.overflow.probability"), 6, 4);
    assert_poisson_tail(number_at(queue_named(&study, "b>d"), "overflow.probability"), 7, 1);
    struct study threaded =
        study_run(buftail_failures, path, "buffer=1e-6 precision=0.05 threads=3");
    char *one = result_text(study.ctx, study.result, "json");
    char *three = result_text(threaded.ctx, threaded.result, "json");
    assert_string_equal(one, three);
    free(one);
    free(three);
    study_free(&threaded);
    study_free(&study);
}

static void assert_gate(const char *path, const char *options, const char *outcome) {
    struct study study = study_run(buftail_failures, path, "buffer=1e-6 %s", options);
    assert_string_equal(text_at(study.root, "gate.outcome"), outcome);
    assert_int_equal(buftail_result_passes(study.result), strcmp(outcome, "passed") == 0);
    study_free(&study);
}

/* The worst overflow is P(N > 6) = 0.11, under a failure. */
static void the_gate_covers_every_failure(void **state) {
    const char *path = scratch_file(*state, SPUR("1"));
    assert_gate(path, "max-overflow=0.2 allow-unroutable", "passed");
    assert_gate(path, "max-overflow=0.05 allow-unroutable", "above");
    assert_gate(path, "max-overflow=0.05 allow-unroutable measure=utilisation", "above");
    assert_gate(path, "max-overflow=0.2", "unroutable");
}

/* A weight of 1e12 rules out incremental routing. */
static void utilisation_is_the_same_when_routed_in_full(void **state) {
    const char *texts[] = {SPUR("1"), SPUR("1e12")};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct study study =
            study_run(buftail_failures, scratch_file(*state, texts[i]), "measure=utilisation");
        assert_near(number_at(study.root, "intact.peak_utilisation"), 4 / 10.5, 1e-12);
        assert_near(number_at(study.root, "scenarios.0.unroutable_load"), 1, 0);
        assert_near(number_at(study.root, "scenarios.1.peak_utilisation"), 4 / 6.5, 1e-12);
        assert_near(number_at(study.root, "scenarios.1.harm.amount"), 4 / 6.5, 1e-12);
        assert_near(number_at(study.root, "scenarios.1.tail_exponent"), 1.5, 0);
        assert_string_equal(text_at(study.root, "queues.0.cause"), "a>b");
        study_free(&study);
    }
}

static void cut_offs_lead_and_a_harmless_failure_is_not_the_worst(void **state) {
    const char *path = scratch_file(
        *state,
        "<graphml><graph edgedefault='undirected'><node id='A'/><node id='B'/><node id='C'/>"
        "<edge source='A' target='B' capacity='10' weight='inf'/>"
        "<edge source='A' target='C' capacity='10' weight='1'/>"
        "<edge source='C' target='B' capacity='10' weight='1'/>"
        "<node id='x' source='A' target='B' rate='2' load='7' beta='0.5'/></graph></graphml>");
    struct study study = study_run(buftail_failures, path, "threads=1");
    char *table = result_text(study.ctx, study.result, "table");
    assert_ptr_equal(strstr(table, "2 failures cut traffic off: A>C (7 in 1 class) and C>B"),
                     table);
    assert_null(strstr(table, "worst failure is"));
    assert_string_equal(text_at(study.root, "scenarios.2.failed"), "A>B");
    free(table);
    study_free(&study);
}

static int unstable_count, shielded_count;

static void check_weakest(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, 4 + pick(rng, 8));
    plan_loosen(rng, &plan);
    for (int c = 0, factor = 1 + pick(rng, 3); c < plan.class_count; c++) {
        plan.classes[c].beta = 0.5;
        plan.classes[c].load *= factor;
    }
    buftail_model *model = buftail_model_read(scratch->ctx, plan_file(scratch, &plan, true));
    struct failures_request request = {.evaluation = {.search = {.effort = 1, .threads = 1},
                                                      .measure = WITHOUT_LIMITS(BY_EXPONENT)},
                                       .scenarios_only = true,
                                       .shard = 1,
                                       .shard_count = 1};
    struct failures *failures = failures_run(scratch->ctx, model, &request);
    assert_succeeds(scratch->ctx, failures);
    for (int i = 0; i < failures->sweep.states.outages.count; i++) {
        const struct outage_result *result = &failures->sweep.results[i];
        struct network *network = route_outage(scratch->ctx, model, result->outage);
        struct weakest slow;
        assert_true(find_weakest_with(scratch->ctx, network, 1, &slow));
        assert_near(result->weakest.exponent.upper, slow.exponent.upper, 1e-12);
        assert_int_equal(result->weakest.queue, slow.queue);
        unstable_count += slow.exponent.upper == 0;
        shielded_count += slow.exponent.upper == 0 && slow.queue != result->busiest;
        network_free(network);
    }
    failures_free(failures);
    buftail_model_free(model);
}

static void the_weakest_queue_is_that_of_full_routing(void **state) {
    (void)state;
    for_each_seed(300, check_weakest);
    assert_true(unstable_count > 50 && shielded_count > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(overflow_follows_poisson_tails), scratch_test(the_gate_covers_every_failure),
        scratch_test(utilisation_is_the_same_when_routed_in_full),
        scratch_test(cut_offs_lead_and_a_harmless_failure_is_not_the_worst),
        cmocka_unit_test(the_weakest_queue_is_that_of_full_routing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
