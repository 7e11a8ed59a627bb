/* The plain knapsack against a table over whole costs, and the arithmetic of costs. */
#include "knapsack/costs.h"
#include "knapsack/cover.h"
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <gsl/gsl_randist.h>

enum { MOST_ITEMS = 7, MOST_TENTHS = 4000 };

/* most[c] is the highest rate that c tenths buy. */
static double cheapest_by_table(const struct cover_item *items, int count, double need) {
    static double most[MOST_TENTHS];
    for (int c = 0; c < MOST_TENTHS; c++)
        most[c] = 0;
    for (int i = 0; i < count; i++) {
        int tenths = (int)lround(items[i].cost * 10);
        for (int c = tenths; isinf(items[i].limit) && c < MOST_TENTHS; c++)
            most[c] = fmax(most[c], most[c - tenths] + items[i].rate);
        for (int copy = 0; isfinite(items[i].limit) && copy < items[i].limit; copy++)
            for (int c = MOST_TENTHS - 1; c >= tenths; c--)
                most[c] = fmax(most[c], most[c - tenths] + items[i].rate);
    }
    for (int c = 0; c < MOST_TENTHS; c++)
        if (most[c] > need)
            return c / 10.0;
    return INFINITY;
}

/* Rates are exact in binary, so ties are true ties; many are in proportion to their cost. */
static struct cover_item random_item(gsl_rng *rng) {
    double tenths = 1 + (double)gsl_rng_uniform_int(rng, 15);
    double quarters =
        gsl_rng_uniform(rng) < 0.4 ? tenths : 1 + (double)gsl_rng_uniform_int(rng, 40);
    double limit = gsl_rng_uniform(rng) < 0.5 ? INFINITY : (double)gsl_rng_uniform_int(rng, 7);
    return (struct cover_item){quarters / 4, tenths / 10, limit};
}

static void the_optimum_matches_a_table(void **state) {
    buftail_context *ctx = *state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    for (unsigned long round = 0; round < test_rounds(3000); round++) {
        struct cover_item items[MOST_ITEMS];
        int count = (int)gsl_rng_uniform_int(rng, MOST_ITEMS + 1);
        for (int i = 0; i < count; i++)
            items[i] = random_item(rng);
        double need = (double)gsl_rng_uniform_int(rng, 240) / 4, counts[MOST_ITEMS];
        struct cover found;
        assert_succeeds(ctx, cover_solve(ctx, items, count, need, counts, &found));
        assert_true(costs_same(found.cost, cheapest_by_table(items, count, need)));
        assert_true(found.lower == found.cost);
        double rate = 0, cost = 0;
        for (int i = 0; i < count; i++) {
            assert_true(counts[i] <= items[i].limit);
            rate += counts[i] * items[i].rate;
            cost += counts[i] * items[i].cost;
        }
        assert_true(isinf(found.cost) || (rate > need && costs_same(cost, found.cost)));
    }
    gsl_rng_free(rng);
}

/* Every item gives 10 per unit of cost, and all rates are even: the next even number costs least.
 */
static void huge_counts_of_equal_yield_are_proved(void **state) {
    static const struct cover_item items[] = {
        {4, 0.4, INFINITY}, {6, 0.6, INFINITY}, {10, 1, INFINITY}};
    struct cover found;
    assert_succeeds(*state, cover_solve(*state, items, 3, 4e10 + 0.5, NULL, &found));
    assert_true(fabs(found.cost - (4e10 + 2) / 10) < 1e-3);
    assert_true(found.lower == found.cost);
}

/* A subset sum: every item has the same yield, and the first half just covers the need. */
static void a_search_that_hits_its_limit_keeps_a_true_bound(void **state) {
    enum { COUNT = 44 };
    struct cover_item items[COUNT];
    double planted = 0;
    for (int i = 0; i < COUNT; i++) {
        double size = 1 + fmod(sqrt(1000 + 37 * i * i) * 1e3, 1);
        items[i] = (struct cover_item){size, size, 1};
        planted += i < COUNT / 2 ? size : 0;
    }
    struct cover found;
    assert_succeeds(*state, cover_solve(*state, items, COUNT, planted * (1 - 1e-13), NULL, &found));
    assert_true(found.cost > planted * (1 + 1e-11));
    assert_true(found.lower <= planted * (1 + 1e-13));
}

static void the_grid_divides_decimal_betas(void **state) {
    (void)state;
    double grid = grid_including(grid_including(INFINITY, 0.45), 1.2);
    assert_true(costs_same(grid, 0.15));
    assert_true(grid_including(grid, 1.0 / 3) == 0);
    assert_true(costs_same(grid_round_up(grid, 0.46), 0.6));
    assert_true(costs_same(grid_round_up(grid, 0.15 + 0.15 + 0.15), 0.45));
    double budget = grid_budget_below(grid, 0.6);
    assert_true(budget >= 0.15 + 0.15 + 0.15 && budget < 0.46);
    assert_true(tidy_cost(0.1 + 0.2) == 0.3 && tidy_cost(1.0 / 3) == 1.0 / 3);
}

int main(void) {
    buftail_context *ctx = buftail_context_new();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(the_optimum_matches_a_table, ctx),
        cmocka_unit_test_prestate(huge_counts_of_equal_yield_are_proved, ctx),
        cmocka_unit_test_prestate(a_search_that_hits_its_limit_keeps_a_true_bound, ctx),
        cmocka_unit_test(the_grid_divides_decimal_betas),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    buftail_context_free(ctx);
    return failures;
}
