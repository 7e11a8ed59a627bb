/* A network that size has upgraded passes the gates of risk and failures, and with 5 % less at any
 * upgraded queue it misses the target. */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <stdio.h>

enum { CLASSES = 5, ROUNDS = 3 };

#define TARGET 1e-4
#define OPTIONS "threads=1 buffer=50ms duration=60 max-overflow=%g "

static void assert_passes(study_call *gate, const char *path, const char *options) {
    struct study study = study_run(gate, path, OPTIONS "%s", TARGET, options);
    assert_true(buftail_result_passes(study.result));
    study_free(&study);
}

static void assert_less_misses(const char *path, const buftail_value *need) {
    const char *name = text_at(need, "name");
    struct study study = study_run(
        buftail_whatif, path,
        "threads=1 measure=overflow seed=2 precision=0.1 min-probability=1e-6 set-capacity=%s=%.9g",
        name, 0.95 * number_at(need, "needed"));
    assert_true(number_at(queue_named(&study, name), "after.overflow.high") > TARGET);
    study_free(&study);
}

static void check_intact(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, CLASSES);
    struct study size = study_run(buftail_size, plan_file(scratch, &plan, true), OPTIONS, TARGET);
    const char *path = study_save(scratch, &size, "graphml");
    assert_passes(buftail_risk, path, "windows=none");
    const buftail_value *needs = buftail_value_field(size.root, "queues");
    size_t upgrades = 0;
    while (buftail_value_is_true(buftail_value_field(buftail_value_at(needs, upgrades), "upgrade")))
        assert_less_misses(path, buftail_value_at(needs, upgrades++));
    assert_true(upgrades > 0);
    study_free(&size);
}

static void capacities_are_enough_and_no_more(void **state) {
    (void)state;
    for_each_seed(ROUNDS, check_intact);
}

/* Each failure is tried by whatif, which samples every queue. */
static void check_under_failures(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, CLASSES);
    plan_loosen(rng, &plan);
    const char *given = plan_file(scratch, &plan, true);
    struct study size = study_run(buftail_size, given, OPTIONS "under-failures", TARGET);
    const char *path = study_save(scratch, &size, "graphml");
    for (int l = 0; l < plan.link_count; l++) {
        char options[128];
        snprintf(options, sizeof options, "allow-unroutable min-probability=1e-7 fail=%s",
                 queue_label(&plan.links[l], 0).text);
        assert_passes(buftail_whatif, path, options);
    }
    struct study threaded =
        study_run(buftail_size, given, OPTIONS "under-failures threads=3", TARGET);
    for (int q = 0; q < 2 * plan.link_count; q++) {
        struct label name = queue_label(&plan.links[q / 2], q % 2);
        assert_near(number_at(queue_named(&threaded, name.text), "needed"),
                    number_at(queue_named(&size, name.text), "needed"), 0);
    }
    study_free(&threaded);
    study_free(&size);
}

static void capacities_cover_every_link_failure(void **state) {
    (void)state;
    for_each_seed(1, check_under_failures);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(capacities_are_enough_and_no_more),
                                       cmocka_unit_test(capacities_cover_every_link_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
