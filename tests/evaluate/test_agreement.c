/* Every command gives the same figures and verdicts on random models, whose buffers are of all
 * kinds: sizes, times, unlimited and missing. */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NODES = 5, CLASSES = 5 };

struct random_model {
    const char *network;
    char options[512];
};

/* A ring with a chord, so that every failure leaves a path. */
static struct random_model random_model(struct scratch *scratch, gsl_rng *rng) {
    static const char *const buffers[] = {"10ms", "50ms", "5MB", "0", "inf", ""};
    static const char *const limits[] = {"1e-13", "1e-5", "1e-2", "0.5"};
    char text[1024];
    int used = snprintf(text, sizeof text, "source,target,capacity,buffer\nn0,n2,10G,20ms\n");
    for (int n = 0; n < NODES; n++)
        used +=
            snprintf(text + used, sizeof text - (size_t)used, "n%d,n%d,%dG,%s\n", n,
                     (n + 1) % NODES, 6 + 2 * pick(rng, 3), buffers[pick(rng, COUNT_OF(buffers))]);
    struct random_model model = {.network = scratch_file(scratch, text)};
    used = snprintf(text, sizeof text, "name,source,target,rate,load,beta,duration\n");
    int most_load = 1 + pick(rng, 8);
    for (int c = 0; c < CLASSES; c++) {
        int source = pick(rng, NODES), target = (source + 1 + pick(rng, NODES - 1)) % NODES;
        int rate = 150 + 200 * pick(rng, 3), load = 430 * (1 + pick(rng, most_load));
        used += snprintf(text + used, sizeof text - (size_t)used, "c%d,n%d,n%d,%dM,%dM,0.6,30\n", c,
                         source, target, rate, load);
    }
    snprintf(model.options, sizeof model.options, "traffic=%s max-overflow=%s",
             scratch_file(scratch, text), limits[pick(rng, COUNT_OF(limits))]);
    return model;
}

static bool has_overflow(const buftail_value *queue) {
    return isfinite(number_at(queue, "buffer"));
}

static bool passes(const struct study *study) {
    return strcmp(text_at(study->root, "gate.outcome"), "passed") == 0;
}

static const buftail_value *item(const struct study *study, const char *list, size_t index) {
    return buftail_value_at(value_at_path(study->root, list), index);
}

/* Negligible figures have only their upper ends, which follow the floor of each command. */
static void assert_same_figure(const buftail_value *figure, const buftail_value *other) {
    if (strcmp(text_at(figure, "method"), "negligible") != 0 &&
        strcmp(text_at(other, "method"), "negligible") != 0)
        assert_near(number_at(figure, "probability"), number_at(other, "probability"), 0.3);
    assert_true(number_at(figure, "low") <= number_at(other, "high"));
    assert_true(number_at(other, "low") <= number_at(figure, "high"));
}

static void compare_intact(const struct random_model *model, const struct study *failures) {
    struct study risk = study_run(buftail_risk, model->network, "%s windows=none", model->options);
    struct study whatif = study_run(buftail_whatif, model->network, "%s scale=1", model->options);
    struct study optimize =
        study_run(buftail_optimize, model->network, "%s effort=0.1", model->options);
    struct study size = study_run(buftail_size, model->network, "%s", model->options);
    bool needs_upgrade = false;
    for (size_t i = 0; i < size_at(risk.root, "queues"); i++) {
        const buftail_value *queue = item(&risk, "queues", i),
                            *overflow = value_at_path(queue, "overflow");
        const char *name = text_at(queue, "name");
        needs_upgrade |=
            number_at(queue_named(&size, name), "needed") > number_at(queue, "capacity");
        if (!has_overflow(queue))
            continue;
        assert_near(number_at(queue_named(&whatif, name), "after.overflow.probability"),
                    number_at(overflow, "probability"), 0);
        assert_same_figure(overflow,
                           value_at_path(queue_named(&optimize, name), "before.overflow"));
        assert_same_figure(overflow, value_at_path(queue_named(failures, name), "intact_overflow"));
        assert_same_figure(overflow, value_at_path(queue_named(&size, name), "before.overflow"));
    }
    assert_string_equal(text_at(whatif.root, "gate.outcome"), text_at(risk.root, "gate.outcome"));
    assert_int_equal(needs_upgrade, !passes(&risk));
    assert_true(passes(&risk) || !passes(failures));
    if (size_at(optimize.root, "changes") == 0)
        assert_int_equal(passes(&optimize), passes(&risk));
    study_free(&size);
    study_free(&optimize);
    study_free(&whatif);
    study_free(&risk);
}

/* No failure is worse for a queue than its worst, and that one gives the same figure. Returns
 * whether the network passes under all of them. */
static bool compare_failures(const char *network, const char *options,
                             const struct study *failures) {
    bool all_pass = true;
    for (size_t s = 0; s < size_at(failures->root, "scenarios"); s++) {
        const char *failed = text_at(item(failures, "scenarios", s), "failed");
        struct study whatif = study_run(buftail_whatif, network, "%s fail=%s", options, failed);
        for (size_t i = 0; i < size_at(whatif.root, "queues"); i++) {
            const buftail_value *pair = item(&whatif, "queues", i),
                                *worst = queue_named(failures, text_at(pair, "name"));
            if (strcmp(text_at(pair, "change"), "removed") == 0 ||
                !has_overflow(value_at_path(pair, "after")))
                continue;
            assert_true(number_at(pair, "after.overflow.low") <= number_at(worst, "overflow.high"));
            if (strcmp(text_at(worst, "cause"), failed) == 0)
                assert_same_figure(value_at_path(pair, "after.overflow"),
                                   value_at_path(worst, "overflow"));
        }
        all_pass &= passes(&whatif);
        study_free(&whatif);
    }
    return all_pass;
}

static void check_agreement(struct scratch *scratch, gsl_rng *rng) {
    struct random_model model = random_model(scratch, rng);
    struct study failures = study_run(buftail_failures, model.network, "%s", model.options);
    struct study risk = study_run(buftail_risk, model.network, "%s windows=none", model.options);
    compare_intact(&model, &failures);
    assert_int_equal(compare_failures(model.network, model.options, &failures) && passes(&risk),
                     passes(&failures));
    study_free(&risk);
    study_free(&failures);
}

static void the_commands_agree(void **state) {
    (void)state;
    for_each_seed(8, check_agreement);
}

/* The failure that the quick estimate finds worst for this queue leaves it all but shielded. */
static void a_worst_failure_is_found_behind_a_shielded_one(void **state) {
    struct study study = study_run(buftail_failures, "examples/abilene.graphml",
                                   "traffic=examples/abilene.csv buffer=50ms");
    const buftail_value *worst = queue_named(&study, "Houston>Kansas City");
    assert_string_equal(text_at(worst, "cause"), "Sunnyvale>Los Angeles");
    struct study whatif =
        study_run(buftail_whatif, "examples/abilene.graphml",
                  "traffic=examples/abilene.csv buffer=50ms scenario=%s",
                  scratch_file(*state, "change,subject,value\nfail,Sunnyvale>Los Angeles,\n"));
    assert_same_figure(value_at_path(queue_named(&whatif, "Houston>Kansas City"), "after.overflow"),
                       value_at_path(worst, "overflow"));
    /* What whatif gives it without Denver>Kansas City. */
    assert_true(number_at(worst, "overflow.low") > 5.1e-5);
    study_free(&whatif);
    study_free(&study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_commands_agree),
        scratch_test(a_worst_failure_is_found_behind_a_shielded_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
