/* A resized network meets its target, and with 1 % less on any upgrade it does not. */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <math.h>

enum { CLASSES = 6, ROUNDS = 20 };

/* The gates judge the plan intact, and under each link failure. */
static bool meets(struct scratch *scratch, const struct network_plan *plan, double target,
                  bool under_failures) {
    struct study study = study_run(
        under_failures ? buftail_failures : buftail_analyze, plan_file(scratch, plan, true),
        "threads=1 scenarios-only allow-unroutable min-exponent=%g", target);
    bool passes = buftail_result_passes(study.result);
    study_free(&study);
    return passes;
}

static const buftail_value *need_at(const struct study *size, const struct network_plan *plan,
                                    int queue) {
    return queue_named(size, queue_label(&plan->links[queue / 2], queue % 2).text);
}

static double *capacity_at(struct network_plan *plan, int queue) {
    return &plan->links[queue / 2].capacity[queue % 2];
}

static void check_tight(struct scratch *scratch, const struct study *size, struct network_plan plan,
                        bool under_failures) {
    double target = number_at(size->root, "target");
    for (int q = 0; q < 2 * plan.link_count; q++)
        *capacity_at(&plan, q) =
            fmax(*capacity_at(&plan, q), number_at(need_at(size, &plan, q), "needed"));
    assert_true(meets(scratch, &plan, target, under_failures));
    for (int q = 0; q < 2 * plan.link_count; q++) {
        struct network_plan thinner = plan;
        *capacity_at(&thinner, q) *= 0.99;
        if (buftail_value_is_true(buftail_value_field(need_at(size, &plan, q), "upgrade")))
            assert_false(meets(scratch, &thinner, target, under_failures));
    }
}

static void check_saved(struct scratch *scratch, const struct study *size) {
    double target = number_at(size->root, "target");
    struct study analysis =
        study_run(buftail_analyze, study_save(scratch, size, "graphml"), "threads=1");
    const buftail_value *queues = buftail_value_field(analysis.root, "queues");
    assert_int_equal(buftail_value_size(queues), size_at(size->root, "queues"));
    for (size_t i = 0; i < buftail_value_size(queues); i++) {
        const buftail_value *queue = buftail_value_at(queues, i);
        const buftail_value *need = queue_named(size, text_at(queue, "name"));
        assert_near(number_at(queue, "capacity"),
                    fmax(number_at(need, "capacity"), number_at(need, "needed")), 0);
        assert_true(number_at(queue, "tail_exponent") >= target - 1e-9);
        assert_true(number_at(queue, "critical_cost") >= target - 1e-9);
    }
    assert_near(number_at(queues, "0.tail_exponent"), number_at(size->root, "after"), 1e-12);
    study_free(&analysis);
}

static void check_intact(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, CLASSES);
    double target = 0.1 * (5 + pick(rng, 25));
    struct study size =
        study_run(buftail_size, plan_file(scratch, &plan, true), "threads=1 target=%g", target);
    for (int q = 0; q < 2 * plan.link_count; q++) {
        double peak = plan_peak(&plan, q / 2, q % 2, target);
        double needed = number_at(need_at(&size, &plan, q), "needed");
        assert_true(needed >= peak * (1 + 2e-9) && needed <= peak * (1 + 2e-5));
        assert_true(
            buftail_value_is_true(value_at_path(need_at(&size, &plan, q), "least_is_exact")));
    }
    check_tight(scratch, &size, plan, false);
    check_saved(scratch, &size);
    study_free(&size);
}

static void check_under_failures(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, CLASSES);
    plan_loosen(rng, &plan);
    struct study size = study_run(buftail_size, plan_file(scratch, &plan, true),
                                  "threads=1 under-failures target=%g", 0.1 * (5 + pick(rng, 25)));
    check_tight(scratch, &size, plan, true);
    check_saved(scratch, &size);
    study_free(&size);
}

static void capacities_are_the_least_that_will_do(void **state) {
    (void)state;
    for_each_seed(ROUNDS, check_intact);
}

static void capacities_cover_every_link_failure(void **state) {
    (void)state;
    for_each_seed(ROUNDS, check_under_failures);
}

/* One node of capacity 10, with sessions of rate 3 and beta 0.5 whose mean load is 4. */
static struct study size_one_queue(struct scratch *scratch, const char *fields,
                                   const char *options) {
    char text[512];
    snprintf(text, sizeof text,
             "<graphml><graph><node id='a' capacity='10'/>"
             "<node id='c' route='a' rate='3' load='4' beta='0.5' %s/></graph></graphml>",
             fields);
    return study_run(buftail_size, scratch_file(scratch, text), "%s", options);
}

static void needs_follow_closed_forms(void **state) {
    static const struct {
        const char *fields, *options;
        double needed, port_count;
    } cases[] = {
        {"", "target=0.5", 4.00001, INFINITY},                          /* no session is cheaper */
        {"", "target=1.5", 10.0001, INFINITY},                          /* 4 + 2 x 3 ties with 10 */
        {"", "target=1.51", 13.0001, INFINITY},                         /* 4 + 3 x 3 */
        {"", "target=1e6", 6000010, INFINITY},                          /* 4 + 1,999,999 x 3 */
        {"", "target=1.5 ports=100,10,40", 40, 1},                      /* the tie rules out 10 */
        {"", "target=20 ports=10,40", 160, 4},                          /* 4 + 39 x 3 = 121 */
        {"", "target=1 ports=40", 10, INFINITY},                        /* 7 fits what is there */
        {"model='onoff' sources='4'", "target=1.5", 8.00001, INFINITY}, /* 4 + 2 x (3 - 1) */
        {"model='onoff' sources='4'", "target=99", 12.0001, INFINITY},  /* every source is on */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct study size = size_one_queue(*state, cases[i].fields, cases[i].options);
        assert_near(number_at(size.root, "queues.0.needed"), cases[i].needed, 1e-14);
        assert_near(number_at(size.root, "queues.0.port_count"), cases[i].port_count, 0);
        study_free(&size);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(capacities_are_the_least_that_will_do),
                                       cmocka_unit_test(capacities_cover_every_link_failure),
                                       scratch_test(needs_follow_closed_forms)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
