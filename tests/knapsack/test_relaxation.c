/* The bounds on the tree relaxation, each against a list of all its solutions on random trees. */
#include "knapsack/tree/whole.h"
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <gsl/gsl_randist.h>

enum { FEEDERS = 6, ITEMS = 6, TREES = 1500, UNTHINNED = 100000 };

struct sample {
    buftail_context *ctx;
    struct feeder feeders[FEEDERS];
    struct feeder_tree tree;
    struct relaxed_feeder branches[FEEDERS];
    struct cover_item items[ITEMS];
    int item_feeders[ITEMS];
    struct relaxation relaxation;
    int64_t work;
    struct prices prices;
    struct whole_solution whole;
    /* Over all solutions. */
    double least_cost, highest_input, most_counts[ITEMS];
    struct extent inputs[FEEDERS];
};

/* Sets every X, and says whether all are within their limits. */
static bool find_inputs(const struct sample *sample, const double *counts, double *inputs) {
    bool within = true;
    for (int v = 0; v < sample->tree.count; v++)
        inputs[v] = sample->branches[v].base;
    for (int i = 0; i < sample->relaxation.item_count; i++)
        inputs[sample->item_feeders[i]] += counts[i] * sample->items[i].rate;
    for (int v = sample->tree.count - 1; v > 0; v--) {
        const struct relaxed_feeder *branch = &sample->branches[v];
        within = within && inputs[v] >= branch->input.least && inputs[v] <= branch->input.most;
        inputs[sample->feeders[v].parent] +=
            inputs[v] * fmin(1, sample->feeders[v].capacity / (inputs[v] + branch->cross));
    }
    return within;
}

static void list_solutions(struct sample *sample, double *counts, int item, double cost) {
    double inputs[FEEDERS];
    if (item < sample->relaxation.item_count) {
        for (int k = 0; k <= sample->items[item].limit; k++) {
            counts[item] = k;
            if (cost + k * sample->items[item].cost <= sample->relaxation.budget)
                list_solutions(sample, counts, item + 1, cost + k * sample->items[item].cost);
        }
    } else if (find_inputs(sample, counts, inputs) && inputs[0] > sample->relaxation.target) {
        sample->least_cost = fmin(sample->least_cost, cost);
        sample->highest_input = fmax(sample->highest_input, inputs[0]);
        for (int i = 0; i < item; i++)
            sample->most_counts[i] = fmax(sample->most_counts[i], counts[i]);
        for (int v = 0; v < sample->tree.count; v++)
            sample->inputs[v] = (struct extent){fmin(sample->inputs[v].least, inputs[v]),
                                                fmax(sample->inputs[v].most, inputs[v])};
    }
}

static void add_random_feeder(struct sample *sample, gsl_rng *rng, int v, bool limited) {
    struct relaxation *relaxation = &sample->relaxation;
    struct relaxed_feeder *branch = &sample->branches[v];
    sample->feeders[v].parent = v == 0 ? NONE : (int)gsl_rng_uniform_int(rng, (unsigned long)v);
    sample->feeders[v].capacity = gsl_ran_flat(rng, 3, 20);
    *branch =
        (struct relaxed_feeder){.base = gsl_ran_flat(rng, 0, 1),
                                .cross = gsl_rng_uniform(rng) < 0.2 ? 0 : gsl_ran_flat(rng, 0, 12),
                                .input = {0, 500},
                                .items.first = relaxation->item_count};
    if (limited && v > 0 && gsl_rng_uniform(rng) < 0.3)
        branch->input = (struct extent){gsl_ran_flat(rng, 0, 4), gsl_ran_flat(rng, 4, 20)};
    while (relaxation->item_count < ITEMS && gsl_rng_uniform(rng) < 0.55) {
        double cost = (double)(2 + gsl_rng_uniform_int(rng, 9)) / 10;
        double limit = gsl_rng_uniform(rng) < 0.3 ? 2 : floor(relaxation->budget / cost);
        sample->item_feeders[relaxation->item_count] = v;
        sample->items[relaxation->item_count++] =
            (struct cover_item){(double)(1 + gsl_rng_uniform_int(rng, v ? 6 : 2)), cost, limit};
    }
    branch->items.end = relaxation->item_count;
    sample->inputs[v] = (struct extent){INFINITY, 0};
}

/* Runs a check on each random tree, after listing its solutions and pricing it. */
static void for_random_trees(bool limited, void (*check)(struct sample *sample)) {
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    buftail_context *ctx = buftail_context_new();
    unsigned long solvable = 0;
    for (unsigned long round = 0; round < test_rounds(TREES); round++) {
        struct sample sample = {.ctx = ctx, .least_cost = INFINITY};
        sample.tree = (struct feeder_tree){sample.feeders, 2 + (int)(round % (FEEDERS - 1))};
        sample.relaxation = (struct relaxation){.tree = &sample.tree,
                                                .branches = sample.branches,
                                                .items = sample.items,
                                                .budget = gsl_ran_flat(rng, 1, 4),
                                                .target = gsl_ran_flat(rng, 3, 18),
                                                .work_left = &sample.work};
        for (int v = 0; v < sample.tree.count; v++)
            add_random_feeder(&sample, rng, v, limited);
        double counts[ITEMS];
        list_solutions(&sample, counts, 0, 0);
        solvable += isfinite(sample.least_cost);
        assert_succeeds(ctx, prices_find(ctx, &sample.prices, &sample.relaxation));
        check(&sample);
        prices_free(&sample.prices);
        whole_free(&sample.whole);
    }
    assert_in_range(solvable, test_rounds(TREES) / 5, test_rounds(TREES) * 4 / 5);
    buftail_context_free(ctx);
    gsl_rng_free(rng);
}

static void check_inputs_kept(const struct sample *sample) {
    for (int v = 0; isfinite(sample->least_cost) && v < sample->tree.count; v++) {
        assert_true(sample->branches[v].input.least <= sample->inputs[v].least + 1e-9);
        assert_true(sample->branches[v].input.most >= sample->inputs[v].most - 1e-9);
    }
}

static void check_surplus(struct sample *sample) {
    const struct prices *prices = &sample->prices;
    if (isinf(sample->least_cost))
        return;
    assert_true(prices->surplus >= sample->highest_input - sample->relaxation.target);
    assert_true(sample->relaxation.budget - prices->surplus / prices->cost <= sample->least_cost);
    for (int i = 0; i < sample->relaxation.item_count; i++) {
        struct cover_item item = sample->items[i];
        double loss = session_loss(prices, sample->item_feeders[i], item.rate, item.cost);
        assert_true(loss * sample->most_counts[i] <= prices->surplus);
    }
}

static void check_narrowing(struct sample *sample) {
    if (sample->prices.surplus >= 0)
        prices_narrow_inputs(&sample->prices, &sample->relaxation);
    check_inputs_kept(sample);
}

static double solve(struct sample *sample, struct thinning thinning) {
    assert_succeeds(sample->ctx, whole_solve(sample->ctx, &sample->whole, &sample->relaxation,
                                             &sample->prices, thinning));
    return sample->whole.cost;
}

static void check_plan(const struct sample *sample) {
    double inputs[FEEDERS] = {0}, cost = 0;
    if (isinf(sample->whole.cost))
        return;
    for (int i = 0; i < sample->relaxation.item_count; i++) {
        assert_true(sample->whole.counts[i] <= sample->items[i].limit);
        cost += sample->whole.counts[i] * sample->items[i].cost;
    }
    find_inputs(sample, sample->whole.counts, inputs);
    assert_true(costs_same(cost, sample->whole.cost) && inputs[0] > sample->relaxation.target);
}

static void check_exact(struct sample *sample) {
    assert_true(costs_same(solve(sample, (struct thinning){UNTHINNED, true}), sample->least_cost));
    check_plan(sample);
    check_inputs_kept(sample);
}

static void check_flattering(struct sample *sample) {
    int longest = sample->tree.count % 2 ? 2 : UNTHINNED;
    assert_false(costs_less(sample->least_cost, solve(sample, (struct thinning){longest, true})));
    check_inputs_kept(sample);
}

static void check_real(struct sample *sample) {
    assert_false(costs_less(solve(sample, (struct thinning){2, false}), sample->least_cost));
    check_plan(sample);
}

static void the_surplus_bounds_input_cost_and_counts(void **state) {
    (void)state;
    for_random_trees(true, check_surplus);
}

static void narrowed_inputs_keep_every_solution(void **state) {
    (void)state;
    for_random_trees(true, check_narrowing);
}

static void whole_frontiers_give_the_optimum(void **state) {
    (void)state;
    for_random_trees(false, check_exact);
}

static void limited_or_overrated_frontiers_give_a_lower_bound(void **state) {
    (void)state;
    for_random_trees(true, check_flattering);
}

static void frontiers_thinned_to_real_plans_give_a_real_plan(void **state) {
    (void)state;
    for_random_trees(false, check_real);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_surplus_bounds_input_cost_and_counts),
        cmocka_unit_test(narrowed_inputs_keep_every_solution),
        cmocka_unit_test(whole_frontiers_give_the_optimum),
        cmocka_unit_test(limited_or_overrated_frontiers_give_a_lower_bound),
        cmocka_unit_test(frontiers_thinned_to_real_plans_give_a_real_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
