/* A gate passes only on proof. */
#include "evaluate/exponents/weakest.h"
#include "evaluate/gate.h"
#include "tests/fluid/sketch.h"
#include "tests/testing.h"

static void a_range_must_lie_above_the_target_with_its_ties(void **state) {
    (void)state;
    static const struct {
        struct {
            double min_exponent;
            bool allow_unroutable;
        } request;
        struct exponent_range range;
        double tie_cost;
        bool stranded;
        enum gate_outcome outcome;
    } cases[] = {
        {{NAN, false}, {1, 1.9}, 1, true, GATE_ABSENT},
        {{2, false}, {1, 1.9}, 1, false, GATE_MISSED},
        {{0, false}, {0, 0}, 0, false, GATE_MISSED},
        {{2, false}, {1.5, 4}, 3, false, GATE_UNPROVED},
        {{2, false}, {2, 4}, 1.5, false, GATE_UNPROVED},
        {{2, false}, {2, 4}, 2, false, GATE_PASSED},
        {{2, false}, {2, 4}, 2, true, GATE_UNROUTABLE},
        {{2, true}, {2, 4}, 2, true, GATE_PASSED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct measure_request limits = {.min_exponent = cases[i].request.min_exponent,
                                         .allow_unroutable = cases[i].request.allow_unroutable};
        assert_int_equal(
            judge_exponent(&limits, cases[i].range, cases[i].tie_cost, cases[i].stranded).outcome,
            cases[i].outcome);
    }
}

static enum gate_outcome outcome_of(buftail_context *ctx, struct analysis *analysis,
                                    double min_exponent) {
    struct measure_request limits = WITHOUT_LIMITS(BY_EXPONENT);
    struct gates gates = {0};
    limits.min_exponent = min_exponent;
    assert_succeeds(ctx, analysis && judge_evaluation(ctx, &limits,
                                                      &(struct evaluation){.analysis = analysis},
                                                      false, &gates));
    return gates.of[EXPONENT_GATE].outcome;
}

static enum gate_outcome outcome_at(const struct small_network *small, int queue,
                                    double min_exponent) {
    struct small_model built = small_model_build(small);
    bool wanted[SMALL_QUEUES] = {false};
    wanted[built.queue[queue]] = true;
    struct analysis *analysis =
        analysis_run(built.ctx, built.network,
                     (struct analysis_request){.wanted = wanted, .effort = 1, .threads = 1});
    enum gate_outcome outcome = outcome_of(built.ctx, analysis, min_exponent);
    analysis_free(analysis);
    small_model_free(&built);
    return outcome;
}

static void a_floor_below_the_target_is_no_proof(void **state) {
    (void)state;
    struct queue_result result = {
        .overload = {.kappa = 4, .kappa_lower = 4}, .tail_exponent = 4, .floor = 2};
    struct analysis analysis = {.queues = &result, .ranking = (int[]){0}, .ranked_count = 1};
    buftail_context *ctx = buftail_context_new();
    assert_int_equal(outcome_of(ctx, &analysis, 3), GATE_UNPROVED);
    buftail_context_free(ctx);
}

/* 4 + 3 x 2 = 10, so three sessions tie at 1.5 and four overload at 2. */
static void a_tie_is_no_proof(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 0});
    sketch_class(&small, "0", 2, 4, 0.5);
    assert_int_equal(outcome_at(&small, 0, 2), GATE_UNPROVED);
    assert_int_equal(outcome_at(&small, 0, 1.5), GATE_PASSED);
    struct small_model built = small_model_build(&small);
    struct weakest weakest;
    assert_true(find_weakest_with(built.ctx, built.network, 1, &weakest));
    assert_true(weakest.exponent.lower == 2 && weakest.tie_cost == 1.5);
    small_model_free(&built);
}

/* One session fills queue 0 exactly, and its drain would overload queue 1 but not queue 2. */
static void a_tie_upstream_counts_where_it_could_release(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 5, 5, 0});
    sketch_class(&small, "0", 5, 1, 0.5);
    sketch_class(&small, "012", 0.4, 4, 1.5);
    assert_int_equal(outcome_at(&small, 1, 1), GATE_UNPROVED);
    assert_int_equal(outcome_at(&small, 2, 1), GATE_PASSED);
}

static void sources_at_their_peak_are_no_tie(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 0});
    sketch_class(&small, "0", 2, 4, 0.5)->sources = 5;
    assert_int_equal(outcome_at(&small, 0, 100), GATE_PASSED);
    small.queues[0].capacity = 11;
    sketch_class(&small, "0", 2, 1, INFINITY);
    assert_int_equal(outcome_at(&small, 0, 100), GATE_UNPROVED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_range_must_lie_above_the_target_with_its_ties),
        cmocka_unit_test(a_floor_below_the_target_is_no_proof), cmocka_unit_test(a_tie_is_no_proof),
        cmocka_unit_test(a_tie_upstream_counts_where_it_could_release),
        cmocka_unit_test(sources_at_their_peak_are_no_tie)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
