/* Each pruning rule by itself: no solution that brute force knows may leave a box. The boxes are
 * those of a real search, so that rules meet narrow limits as well as wide ones. */
#include "knapsack/exhaust.h"
#include "knapsack/proof/attempt.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/cut.h"
#include "knapsack/proof/limits.h"
#include "knapsack/proof/outsiders.h"
#include "knapsack/proof/split.h"
#include "tests/knapsack/trial.h"
#include "tests/testing.h"

enum { NETWORKS = 400, DEPTH = 5 };

/* Narrows a box, and returns false if it finds it empty. */
typedef bool rule(struct proof_trial *trial, struct box *box);

static rule *tested_rule;
static unsigned long solutions_checked, boxes_emptied;

static bool budget_rule(struct proof_trial *trial, struct box *box) {
    return box_fit_budget(box, trial->budget, &trial->search.shares);
}

static bool interval_rule(struct proof_trial *trial, struct box *box) {
    bool possible;
    assert_succeeds(trial->built.ctx,
                    tighten_limits(&trial->search, box, trial->budget, &possible));
    return possible;
}

static bool outsider_rule(struct proof_trial *trial, struct box *box) {
    bool possible = interval_rule(trial, box);
    assert_succeeds(trial->built.ctx, !possible || price_outsiders(&trial->search, box, &possible));
    return possible;
}

static bool all_rules(struct proof_trial *trial, struct box *box) {
    bool possible;
    assert_succeeds(trial->built.ctx, bound_box(&trial->search, box, trial->budget, &possible));
    return possible;
}

/* A - X is the true cross traffic of a feeder. */
static void check_cross(const struct proof_trial *trial, const struct known_vector *vector) {
    double inputs[MOST_FEEDERS];
    true_inputs(trial, vector, inputs);
    for (int v = 1; v < trial->search.tree->count; v++)
        for (int q = 0; q < trial->small.queue_count; q++)
            if (trial->built.queue[q] == trial->search.tree->feeders[v].queue)
                assert_true(trial->search.relaxation.branches[v].cross + inputs[v] <=
                            vector->point.input[q] * (1 + 1e-9));
}

static void check_rule(struct proof_trial *trial, const struct box *box) {
    struct box *narrowed = box_copy(trial->built.ctx, box);
    bool possible = tested_rule(trial, narrowed);
    boxes_emptied += !possible;
    for (int i = 0; i < trial->vector_count; i++) {
        if (!box_holds(trial, box, &trial->vectors[i]))
            continue;
        solutions_checked++;
        if (!possible || !box_holds(trial, narrowed, &trial->vectors[i])) {
            small_network_print(&trial->small);
            fail_msg("a solution was lost at %s", trial->small.queues[trial->queue].name);
        }
        if (tested_rule == interval_rule)
            check_cross(trial, &trial->vectors[i]);
    }
    box_free(narrowed);
}

static void check_split(const struct proof_trial *trial, const struct box *whole,
                        const struct box *first, const struct box *second,
                        enum split_outcome outcome) {
    int held = 0;
    for (int i = 0; i < trial->vector_count; i++) {
        const struct known_vector *vector = &trial->vectors[i];
        if (!box_holds(trial, whole, vector))
            continue;
        held++;
        assert_true(box_holds(trial, first, vector) || box_holds(trial, second, vector));
    }
    assert_true(outcome != SPLIT_SINGLE || held <= 1);
}

static void descend(struct proof_trial *trial, struct box *box, int depth) {
    buftail_context *ctx = trial->built.ctx;
    check_rule(trial, box);
    if (depth > 0 && all_rules(trial, box)) {
        struct box *first = box_copy(ctx, box), *second = box_copy(ctx, box);
        double input;
        assert_succeeds(ctx, goal_try(&trial->goal, &trial->search.candidate, &input));
        enum split_outcome outcome = split_box(&trial->search, input, first, second);
        check_split(trial, box, first, second, outcome);
        descend(trial, first, outcome == SPLIT_DONE ? depth - 1 : 0);
        descend(trial, second, outcome == SPLIT_DONE ? depth - 1 : 0);
    }
    box_free(box);
}

static struct box *whole_box(struct proof_trial *trial) {
    return box_new(trial->built.ctx, trial->goal.index, trial->search.tree, trial->budget);
}

static void descend_from_root(struct proof_trial *trial) {
    descend(trial, whole_box(trial), DEPTH);
}

static void check_everywhere(rule *checked) {
    tested_rule = checked;
    solutions_checked = boxes_emptied = 0;
    for_each_trial(NETWORKS, descend_from_root);
    assert_true(solutions_checked > 10000 && boxes_emptied > 0);
}

static void the_budget_loses_no_solution(void **state) {
    (void)state;
    check_everywhere(budget_rule);
}

static void intervals_lose_no_solution(void **state) {
    (void)state;
    check_everywhere(interval_rule);
}

static void outsider_prices_lose_no_solution(void **state) {
    (void)state;
    check_everywhere(outsider_rule);
}

static void all_rules_together_lose_no_solution(void **state) {
    (void)state;
    check_everywhere(all_rules);
}

static double least_cost(const struct proof_trial *trial) {
    double least = INFINITY;
    for (int i = 0; i < trial->vector_count; i++)
        if (trial->vectors[i].point.input[trial->queue] > trial->goal.target)
            least = fmin(least, trial->vectors[i].cost);
    return least;
}

/* Half of the networks get little work, so that the ceiling has to retreat. */
static void check_attempt(struct proof_trial *trial) {
    double bound;
    bool hurried = trial->small.seed % 2;
    trial->goal.work_left = hurried ? 20000 : trial->goal.work_left;
    assert_succeeds(trial->built.ctx,
                    attempt_box(&trial->search, whole_box(trial), trial->budget, &bound));
    assert_false(costs_less(least_cost(trial), bound));
    assert_true(hurried ||
                (costs_same(bound, least_cost(trial)) && costs_same(bound, trial->goal.cost)));
}

static void branch_and_bound_alone_finds_the_optimum(void **state) {
    (void)state;
    for_each_trial(NETWORKS, check_attempt);
}

static unsigned long boxes_stuck;

/* With no room to list outsiders, a box that needs one can be neither split nor closed. */
static void check_short_list(struct proof_trial *trial) {
    double bound;
    trial->search.most_listed = (int)(trial->small.seed % 2);
    trial->goal.work_left = 300000;
    assert_succeeds(trial->built.ctx,
                    attempt_box(&trial->search, whole_box(trial), trial->budget, &bound));
    assert_false(costs_less(least_cost(trial), bound));
    boxes_stuck +=
        costs_less(least_cost(trial), trial->goal.cost) && trial->goal.work_left > 200000;
}

static void outsiders_too_many_to_list_are_not_ruled_out(void **state) {
    (void)state;
    for_each_trial(NETWORKS, check_short_list);
    assert_true(boxes_stuck >= 10);
}

static void check_exhaustion(struct proof_trial *trial) {
    if (least_cost(trial) == 0)
        return;
    assert_succeeds(trial->built.ctx, search_exhaustively(&trial->goal));
    assert_true(costs_same(trial->goal.cost, least_cost(trial)) && goal_settled(&trial->goal));
}

static void trying_every_vector_finds_the_optimum(void **state) {
    (void)state;
    for_each_trial(NETWORKS, check_exhaustion);
}

/* A flood of sessions comes near the limit where small counts do not. */
static void check_cut(struct proof_trial *trial) {
    double most_input;
    assert_succeeds(trial->built.ctx, cut_bound(&trial->goal, trial->search.tree, &most_input));
    for (int i = 0; i < trial->vector_count; i += 1 + i / 10) {
        int64_t flood[SMALL_CLASSES] = {0};
        for (int n = 0; n < trial->small.class_count; n++)
            flood[n] = trial->vectors[i].counts[n] * (trial->small.classes[n].sources ? 1 : 50);
        assert_true(reference_solve(&trial->small, flood).input[trial->queue] <=
                    most_input * (1 + 1e-9));
    }
}

static void no_input_exceeds_the_cut_bound(void **state) {
    (void)state;
    for_each_trial(NETWORKS, check_cut);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_budget_loses_no_solution),
        cmocka_unit_test(intervals_lose_no_solution),
        cmocka_unit_test(outsider_prices_lose_no_solution),
        cmocka_unit_test(all_rules_together_lose_no_solution),
        cmocka_unit_test(branch_and_bound_alone_finds_the_optimum),
        cmocka_unit_test(outsiders_too_many_to_list_are_not_ruled_out),
        cmocka_unit_test(trying_every_vector_finds_the_optimum),
        cmocka_unit_test(no_input_exceeds_the_cut_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
