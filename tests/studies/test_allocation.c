/* The budget's knapsack against a search of every choice, and the choice of ports. */
#include "studies/size/allocation.h"
#include "tests/studies/plan.h"

#include <math.h>

enum { GROUPS = 6, WIDTH = 3, OFFERS = GROUPS * WIDTH };

static double best_gain(const struct upgrade_offer *offers, int group, double budget) {
    if (group == GROUPS)
        return 0;
    double best = best_gain(offers, group + 1, budget);
    for (const struct upgrade_offer *offer = offers + group * WIDTH;
         offer < offers + (group + 1) * WIDTH; offer++)
        if (offer->purchase.price <= budget + 1e-9)
            best = fmax(best,
                        offer->gain + best_gain(offers, group + 1, budget - offer->purchase.price));
    return best;
}

static double gain_taken(const struct upgrade_offer *offers, double budget) {
    double gain = 0, price = 0;
    int taken[GROUPS] = {0};
    for (int i = 0; i < OFFERS; i++)
        if (offers[i].taken) {
            assert_int_equal(++taken[offers[i].group], 1);
            assert_true(offers[i].gain > 0);
            gain += offers[i].gain;
            price += offers[i].purchase.price;
        }
    assert_true(price <= budget + 1e-9);
    return gain;
}

static void check_allocation(struct scratch *scratch, gsl_rng *rng) {
    struct upgrade_offer offers[OFFERS];
    for (int i = 0; i < OFFERS; i++)
        offers[i] = (struct upgrade_offer){
            .group = i / WIDTH, .purchase.price = 0.1 * (1 + pick(rng, 30)), .gain = pick(rng, 50)};
    double budget = 0.1 * pick(rng, 80), best = best_gain(offers, 0, budget);
    assert_true(allocate_budget(scratch->ctx, offers, OFFERS, budget, 1000));
    assert_near(gain_taken(offers, budget), best, 0);
    /* Each group may waste one step of price. */
    enum { FEW_SUMS = 12 };
    assert_true(allocate_budget(scratch->ctx, offers, OFFERS, budget, FEW_SUMS));
    assert_true(gain_taken(offers, budget) >=
                best_gain(offers, 0, budget * (1 - (double)GROUPS / FEW_SUMS)));
}

static void a_budget_buys_the_largest_gain(void **state) {
    (void)state;
    for_each_seed(200, check_allocation);
}

static void the_cheapest_ports_are_chosen(void **state) {
    struct scratch *scratch = *state;
    static const struct {
        const char *list;
        double capacity, speed, count;
    } cases[] = {{"100=1,400=3", 90, 100, 1},      {"100=1,400=3", 150, 100, 2},
                 {"400=0.3,100=0.1", 250, 400, 1}, {"100=1,400=3", 410, 100, 5},
                 {"100=1,400=3", 750, 400, 2},     {"100=5,400=3", 90, 400, 1},
                 {"100,400", 150, 400, 1},         {"100,400", 410, 400, 2}};
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct ports ports;
        assert_true(parse_ports(scratch->ctx, &arena, cases[i].list, &ports));
        struct purchase purchase = choose_ports(&ports, cases[i].capacity);
        assert_near(purchase.speed, cases[i].speed, 0);
        assert_near(purchase.count, cases[i].count, 0);
    }
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_budget_buys_the_largest_gain),
                                       scratch_test(the_cheapest_ports_are_chosen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
