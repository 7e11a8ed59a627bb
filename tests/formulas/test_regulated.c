/* Leaky-bucket flows against closed forms and direct sums. */
#include "formulas/regulated/profile.h"
#include "tests/studies/mux/runs.h"

#include <gsl/gsl_randist.h>

/* The M/D/1 tail for batches of 1 at a capacity of 1, as a sum of positive terms. */
static double md1_tail(double load, double x) {
    double sum = 0;
    for (unsigned k = (unsigned)x + 1; k < 20000; k++)
        sum += gsl_ran_poisson_pdf(k, load * (k - x));
    return (1 - load) * sum;
}

static void poisson_bound_is_the_md1_tail(void **state) {
    const double loads[] = {0.1, 0.7, 0.9}, levels[] = {0.01, 1, 2.5, 15.9, 16.1, 40};
    for (size_t i = 0; i < COUNT_OF(loads); i++)
        for (size_t j = 0; j < COUNT_OF(levels); j++) {
            char rows[64];
            snprintf(rows, sizeof rows, ",regulated,5,2,%g,,,1\n", loads[i]);
            const buftail_value *tree = run_mux(*state, rows, "capacity=1 buffer=%g", levels[j]);
            assert_near(number_at(tree, "poisson_bound"), md1_tail(loads[i], levels[j]), 1e-3);
        }
}

/* Batches far below the grid's step act as a steady load of 0.2. */
static void tiny_batches_only_take_capacity(void **state) {
    const buftail_value *tree = run_mux(
        *state, ",regulated,5,2,0.7,,,1\n,regulated,5,2,0.2,,,1e-7\n", "capacity=1.2 buffer=3");
    assert_near(number_at(tree, "poisson_bound"), md1_tail(0.7, 3), 2e-3);
}

/* Peak 9 for 2 time units, mean 1 until t, then 16 of silence. */
static double rate_at(double u, double t) {
    u = fmod(u, fmax(t, 2) + 16);
    if (u < 2)
        return 9;
    return u < t ? 1 : 0;
}

static void window_law_matches_a_sum_over_phases(void **state) {
    (void)state;
    const struct traffic_class source = {.sources = 1, .rate = 9, .load = 1, .burst = 16};
    const double windows[] = {0.5, 2, 5, 30}, step = 1.0 / 64, tilt = 0.2;
    for (size_t i = 0; i < COUNT_OF(windows); i++) {
        double t = windows[i], mass = 0, first = 0, second = 0;
        int phases = (int)((fmax(t, 2) + 16) / step), length = (int)(t / step);
        for (int phase = 0; phase < phases; phase++) {
            double data = 0;
            for (int k = 0; k < length; k++)
                data += step * rate_at((phase + k + 0.5) * step, t);
            double weight = exp(tilt * data) / phases;
            mass += weight;
            first += weight * data;
            second += weight * data * data;
        }
        struct window_law law = window_law(&source, t);
        struct tilted_window tilted = tilt_law(&law, tilt);
        assert_near(tilted.log_mgf, log(mass), 1e-3);
        assert_near(tilted.mean, first / mass, 1e-3);
        assert_near(tilted.variance, second / mass - pow(first / mass, 2), 1e-3);
    }
}

/* Four buckets of 1 run dry after 1 / (2 - 0.5), by when the backlog is (8 - 3) / 1.5. */
static void nothing_passes_the_worst_case(void **state) {
    const buftail_value *tree =
        run_mux(*state, ",regulated,4,2,2,,,1\n", "capacity=3 buffer=3.333,3.334");
    assert_near(number_at(tree, "worst_case_backlog"), 10.0 / 3, 1e-12);
    assert_true(number_at(tree, "curve.0.chernoff") > 0);
    assert_near(number_at(tree, "curve.1.chernoff"), 0, 0);
    assert_near(number_at(tree, "curve.1.single_source_bound"), 0, 0);
}

/* The rate I grows in proportion when sources, capacity and buffer do. */
static void chernoff_scales_with_the_sources(void **state) {
    double small = number_at(run_mux(*state, ",regulated,10,9,10,,,16\n", "capacity=13 buffer=16"),
                             "log10_chernoff");
    const buftail_value *large =
        run_mux(*state, ",regulated,1e6,9,1e6,,,16\n", "capacity=1.3e6 buffer=1.6e6");
    assert_near(number_at(large, "log10_chernoff"), 1e5 * small, 1e-8);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(poisson_bound_is_the_md1_tail),
                                       scratch_test(tiny_batches_only_take_capacity),
                                       cmocka_unit_test(window_law_matches_a_sum_over_phases),
                                       scratch_test(nothing_passes_the_worst_case),
                                       scratch_test(chernoff_scales_with_the_sources)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
