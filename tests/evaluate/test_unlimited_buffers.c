/* Queues whose buffer is missing or unlimited escape no gate and reward no search. */
#include "tests/studies/study.h"

#include <stdio.h>
#include <string.h>

struct files {
    const char *network, *traffic;
};

static struct files files_of(struct scratch *scratch, const char *links, const char *load) {
    char text[512];
    snprintf(text, sizeof text, "source,target,capacity,buffer\n%s", links);
    const char *network = scratch_file(scratch, text);
    snprintf(text, sizeof text, "source,target,rate,load,beta,duration\nA,B,100M,%s,0.5,10\n",
             load);
    return (struct files){network, scratch_file(scratch, text)};
}

static void assert_outcome(study_call *call, struct files files, const char *options,
                           const char *outcome) {
    struct study study = study_run(call, files.network, "traffic=%s %s", files.traffic, options);
    assert_string_equal(text_at(study.root, "gate.outcome"), outcome);
    study_free(&study);
}

static double needed_at(const struct study *study, const char *queue) {
    return number_at(queue_named(study, queue), "needed");
}

static void a_backup_without_a_buffer_is_sized(void **state) {
    struct files files = files_of(*state, "A,B,10G,50ms\nA,C,1G,\nC,B,1G,\n", "5G");
    struct study study = study_run(buftail_size, files.network,
                                   "traffic=%s under-failures max-overflow=1e-4", files.traffic);
    /* P(Poisson(50) > 77) = 1.5e-4 and P(Poisson(50) > 78) = 9.1e-5. */
    assert_true(needed_at(&study, "A>C") >= 7.8e9 && needed_at(&study, "A>C") < 8.3e9);
    assert_true(needed_at(&study, "C>B") >= 7.8e9);
    study_free(&study);
    files = files_of(*state, "A,B,10G,50ms\nA,C,1G,inf\nC,B,1G,inf\n", "5G");
    study = study_run(buftail_size, files.network, "traffic=%s under-failures max-overflow=1e-4",
                      files.traffic);
    assert_true(needed_at(&study, "A>C") > 5e9 && needed_at(&study, "A>C") < 5.3e9);
    study_free(&study);
}

static void no_traffic_is_moved_for_the_sake_of_an_unlimited_buffer(void **state) {
    static const char *const links[] = {"A,B,10G,50ms\nA,C,7.01G,\nC,B,7.01G,\n",
                                        "A,B,10G,50ms\nA,C,7.01G,inf\nC,B,7.01G,inf\n"};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        struct files files = files_of(*state, links[i], "7G");
        struct study study = study_run(buftail_optimize, files.network,
                                       "traffic=%s max-overflow=1e-6", files.traffic);
        assert_near(number_at(queue_named(&study, "A>B"), "after.load"), 7e9, 1e-12);
        assert_string_equal(text_at(study.root, "gate.outcome"), "above");
        study_free(&study);
    }
}

static void an_overloaded_queue_fails_every_gate(void **state) {
    static const struct {
        const char *links, *load;
    } cases[] = {{"A,B,10G,inf\nB,C,10G,50ms\n", "12G"},
                 {"A,B,10G,\nB,C,10G,50ms\n", "12G"},
                 {"A,B,10G,inf\nB,C,10G,50ms\n", "10G"},
                 {"A,B,10G,50ms\n", "10.1G"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct files files = files_of(*state, cases[i].links, cases[i].load);
        assert_outcome(buftail_risk, files, "max-overflow=0.99 windows=none", "above");
        assert_outcome(buftail_whatif, files, "max-overflow=0.99 scale=1", "above");
        assert_outcome(buftail_failures, files, "max-overflow=0.99 allow-unroutable", "above");
        assert_outcome(buftail_optimize, files, "max-overflow=0.99", "above");
    }
    assert_outcome(buftail_analyze, files_of(*state, cases[0].links, "12G"), "min-exponent=0",
                   "below");
}

static void a_missing_buffer_passes_only_if_none_would_do(void **state) {
    static const struct {
        const char *links, *load, *outcome;
    } cases[] = {{"A,B,10G,\nB,C,10G,50ms\n", "9G", "unproved"},
                 {"A,B,10G,\nB,C,10G,50ms\n", "5G", "passed"},
                 {"A,B,10G,inf\nB,C,10G,50ms\n", "9G", "passed"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct files files = files_of(*state, cases[i].links, cases[i].load);
        assert_outcome(buftail_risk, files, "max-overflow=1e-4 windows=none", cases[i].outcome);
        assert_outcome(buftail_whatif, files, "max-overflow=1e-4 scale=1", cases[i].outcome);
        assert_outcome(buftail_failures, files, "max-overflow=1e-4 allow-unroutable",
                       cases[i].outcome);
    }
}

static void a_limit_below_the_usual_floor_can_be_met(void **state) {
    struct files files = files_of(*state, "A,B,10G,50ms\nA,C,10G,50ms\nC,B,10G,50ms\n", "1G");
    assert_outcome(buftail_risk, files, "max-overflow=1e-13", "passed");
    assert_outcome(buftail_whatif, files, "max-overflow=1e-13 scale=1.1", "passed");
    assert_outcome(buftail_failures, files, "max-overflow=1e-13", "passed");
    assert_outcome(buftail_optimize, files, "max-overflow=1e-13", "passed");
}

static void heavy_tailed_bursts_are_compared_by_overflow(void **state) {
    const char *network = scratch_file(
        *state, "source,target,capacity,buffer\nA,B,1G,50ms\nA,C,1G,50ms\nC,B,1G,50ms\n");
    const char *traffic =
        scratch_file(*state, "source,target,model,load,burst,beta\nA,B,bursts,500M,1MB,1.5\n");
    struct study risk = study_run(buftail_risk, network, "traffic=%s windows=none", traffic);
    struct study whatif =
        study_run(buftail_whatif, network, "traffic=%s measure=overflow scale=1.5", traffic);
    struct study optimize =
        study_run(buftail_optimize, network, "traffic=%s measure=overflow", traffic);
    double overflow = number_at(queue_named(&risk, "A>B"), "overflow.probability");
    assert_near(number_at(queue_named(&whatif, "A>B"), "before.overflow.probability"), overflow, 0);
    assert_near(number_at(queue_named(&optimize, "A>B"), "before.overflow.probability"), overflow,
                0);
    assert_string_equal(text_at(whatif.root, "verdict"), "worse");
    static const char *const formats[] = {"table", "csv", "html", "graphml"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        study_save(*state, &whatif, formats[i]);
        study_save(*state, &optimize, formats[i]);
    }
    study_free(&optimize);
    study_free(&whatif);
    study_free(&risk);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_backup_without_a_buffer_is_sized),
        scratch_test(no_traffic_is_moved_for_the_sake_of_an_unlimited_buffer),
        scratch_test(an_overloaded_queue_fails_every_gate),
        scratch_test(a_missing_buffer_passes_only_if_none_would_do),
        scratch_test(a_limit_below_the_usual_floor_can_be_met),
        scratch_test(heavy_tailed_bursts_are_compared_by_overflow)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
