/* failures must equal whatif one failure at a time, for any threads and shards. */
#include "tests/reference/reference.h"
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CLASSES = 5, ROUNDS = 20, SHARDS = 3 };

static const char *random_model(struct scratch *scratch, gsl_rng *rng, struct network_plan *plan) {
    *plan = plan_random(rng, CLASSES);
    plan_loosen(rng, plan);
    plan->links[0].capacity[1] += 2;
    return plan_file(scratch, plan, true);
}

static void check_scenario(const buftail_value *scenario, const struct study *whatif) {
    double exponent = number_at(scenario, "tail_exponent");
    assert_near(exponent, number_at(whatif->root, "after"), 1e-12);
    if (isfinite(exponent))
        assert_near(
            number_at(queue_named(whatif, text_at(scenario, "weakest")), "after.tail_exponent"),
            exponent, 1e-12);
    assert_int_equal(size_at(scenario, "unroutable"), size_at(whatif->root, "unroutable"));
    assert_string_equal(text_at(scenario, "unroutable.0"), text_at(whatif->root, "unroutable.0"));
    assert_near(number_at(scenario, "unroutable_load"), number_at(whatif->root, "unroutable_load"),
                1e-12);
}

/* No failure beats a queue's worst, and its cause attains it with the most load. Returns the
 * number of queues whose cause this failure is. */
static int check_queues(const struct study *failures, const char *failed,
                        const struct study *whatif) {
    const buftail_value *queues = buftail_value_field(failures->root, "queues");
    int caused = 0;
    for (size_t i = 0; i < buftail_value_size(queues); i++) {
        const buftail_value *worst = buftail_value_at(queues, i);
        const buftail_value *pair = queue_named(whatif, text_at(worst, "name"));
        double least = number_at(worst, "tail_exponent");
        double found = number_at(pair, "after.tail_exponent");
        assert_near(number_at(worst, "intact"), number_at(pair, "before.tail_exponent"), 0);
        assert_false(costs_less(found, least));
        if (isfinite(found) && costs_same(found, least))
            assert_true(number_at(pair, "after.load") <= number_at(worst, "load") + 1e-9);
        if (strcmp(text_at(worst, "cause"), failed) == 0) {
            assert_near(found, least, 1e-12);
            caused++;
        }
    }
    return caused;
}

static void check_sweep(const char *path, const char *flag, const char *change, int expected) {
    struct study failures = study_run(buftail_failures, path, "threads=1 %s", flag);
    const buftail_value *scenarios = buftail_value_field(failures.root, "scenarios");
    const buftail_value *queues = buftail_value_field(failures.root, "queues");
    assert_int_equal(buftail_value_size(scenarios), expected);
    int unexplained = 0;
    for (size_t i = 0; i < buftail_value_size(queues); i++)
        unexplained += isfinite(number_at(buftail_value_at(queues, i), "tail_exponent")) != 0;
    double previous = 0;
    for (size_t i = 0; i < buftail_value_size(scenarios); i++) {
        const buftail_value *scenario = buftail_value_at(scenarios, i);
        const char *failed = text_at(scenario, "failed");
        struct study whatif = study_run(buftail_whatif, path, "threads=1 %s=%s", change, failed);
        check_scenario(scenario, &whatif);
        unexplained -= check_queues(&failures, failed, &whatif);
        double exponent = number_at(scenario, "tail_exponent");
        if (buftail_value_is_true(buftail_value_field(scenario, "cuts_off")))
            exponent = fmin(exponent, number_at(failures.root, "intact.tail_exponent"));
        assert_true(exponent >= previous);
        previous = exponent;
        study_free(&whatif);
    }
    assert_int_equal(unexplained, 0);
    study_free(&failures);
}

static void check_links_and_nodes(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan;
    const char *path = random_model(scratch, rng, &plan);
    check_sweep(path, "", "fail", plan.link_count);
    check_sweep(path, "nodes", "fail-node", plan.node_count);
}

static void failures_equal_whatif(void **state) {
    (void)state;
    for_each_seed(ROUNDS, check_links_and_nodes);
}

static char *sweep_text(const char *path, const char *format, int threads, int shard, int shards) {
    struct study sweep =
        study_run(buftail_failures, path, "threads=%d shard=%d/%d", threads, shard, shards);
    char *text = result_text(sweep.ctx, sweep.result, format);
    study_free(&sweep);
    return text;
}

/* Blanks out each row of the part in the whole, where it must stand as a line of its own. */
static void strike_rows(char *whole, const char *part) {
    for (const char *row = strchr(part, '\n'); row[1]; row = strchr(row + 1, '\n')) {
        char *line = strndup(row, strcspn(row + 1, "\n") + 2);
        char *found = strstr(whole, line);
        assert_non_null(found);
        memset(found, '\n', strlen(line));
        free(line);
    }
}

static void check_splitting(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan;
    const char *path = random_model(scratch, rng, &plan);
    char *alone = sweep_text(path, "json", 1, 1, 1), *shared = sweep_text(path, "json", 3, 1, 1);
    assert_string_equal(alone, shared);
    char *whole = sweep_text(path, "csv", 1, 1, 1);
    for (int shard = 1; shard <= SHARDS; shard++) {
        char *part = sweep_text(path, "csv", 1, shard, SHARDS);
        strike_rows(whole, part);
        free(part);
    }
    const char *rows = strchr(whole, '\n');
    assert_int_equal(strspn(rows, "\n"), strlen(rows));
    free(alone);
    free(shared);
    free(whole);
}

static void threads_and_shards_change_nothing(void **state) {
    (void)state;
    for_each_seed(ROUNDS / 2, check_splitting);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(failures_equal_whatif),
                                       cmocka_unit_test(threads_and_shards_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
