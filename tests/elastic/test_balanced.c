/* One link against closed forms, and against the whole recursion of Bonald and Virtamo. */
#include "tests/testing.h"

#include "elastic/balanced.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <stdlib.h>

static struct link_law law_of(double capacity, const struct rate_band *bands, int count) {
    buftail_context *ctx = buftail_context_new();
    struct link_traffic traffic = {.capacity = capacity};
    struct link_law law;
    for (int b = 0; b < count; b++)
        add_band(&traffic, bands[b]);
    assert_succeeds(ctx, solve_link(ctx, &traffic, &law));
    buftail_context_free(ctx);
    return law;
}

static void assert_within(double found, double expected, double share) {
    if (!(fabs(found / expected - 1) <= share))
        fail_msg("%.9g is not within %g of %.9g", found, share, expected);
}

/* The chance of waiting in M/M/c. */
static double erlang_c(unsigned servers, double load) {
    double waiting = gsl_ran_poisson_pdf(servers, load) * servers / (servers - load);
    return waiting / (gsl_cdf_poisson_P(servers - 1, load) + waiting);
}

static void one_rate_gives_erlangs_formula(void **state) {
    static const struct {
        unsigned servers;
        double load, tolerance;
    } cases[] = {{1, 0.6, 1e-9},     {10, 7, 1e-9},           {100, 44, 1e-9},
                 {5000, 4900, 1e-6}, {1000000, 998000, 0.02}, {1000000, 993000, 0.05}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double capacity = 3.0 * cases[i].servers, load = 3 * cases[i].load;
        double waits = erlang_c(cases[i].servers, cases[i].load);
        struct link_law law = law_of(capacity, &(struct rate_band){3, load, 0}, 1);
        assert_within(exp(law.log_congested), waits * load / capacity, cases[i].tolerance);
        assert_within(law.delays[0], waits / (capacity - load), cases[i].tolerance);
    }
}

static void faster_sessions_than_the_link_share_it_as_a_processor(void **state) {
    (void)state;
    struct link_law law = law_of(10, &(struct rate_band){37, 6, 0}, 1);
    assert_within(exp(law.log_congested), 0.6, 1e-9);
    assert_within(1 / (law.delays[0] + 0.1), 4, 1e-9);
}

/* p(n) = sum of a p(n - r) / min(n, C), far beyond the capacity. */
static double whole_recursion(int capacity, const struct rate_band *bands, int count) {
    int end = 12 * capacity;
    double *p = calloc((size_t)end, sizeof *p), all = 1, above = 0;
    assert_non_null(p);
    p[0] = 1;
    for (int n = 1; n < end; n++) {
        for (int b = 0; b < count; b++)
            p[n] += n >= bands[b].rate ? bands[b].load * p[n - (int)bands[b].rate] : 0;
        p[n] /= n < capacity ? n : capacity;
        all += p[n];
        above += n > capacity ? p[n] : 0;
    }
    free(p);
    return above / all;
}

static void several_rates_follow_the_recursion(void **state) {
    struct rate_band few[] = {{2, 100, 0}, {5, 90, 0}, {20, 60, 0}};
    struct rate_band rounded[] = {{37, 4000, 0}, {101, 3000, 0}, {997, 2000, 0}}, many[40];
    (void)state;
    for (int capacity = 400; capacity < 1000; capacity += 183)
        assert_within(exp(law_of(capacity, few, 3).log_congested),
                      whole_recursion(capacity, few, 3), 1e-6);
    for (int capacity = 12000; capacity < 30000; capacity += 7001) {
        assert_false(law_of(capacity, rounded, 3).is_exact);
        assert_within(exp(law_of(capacity, rounded, 3).log_congested),
                      whole_recursion(capacity, rounded, 3), 0.03);
    }
    for (int b = 0; b < 40; b++)
        many[b] = (struct rate_band){10 + b, 30, 0};
    assert_within(exp(law_of(2000, many, 40).log_congested), whole_recursion(2000, many, 40), 0.06);
}

static void the_extremes_have_figures(void **state) {
    (void)state;
    assert_true(law_of(10, &(struct rate_band){1, 10, 0}, 1).log_congested == 0);
    /* Chernoff's bound for a Poisson count of 5e8 to pass 1e9. */
    assert_within(law_of(1e9, &(struct rate_band){1, 5e8, 0}, 1).log_congested, 5e8 - 1e9 * log(2),
                  1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_rate_gives_erlangs_formula),
        cmocka_unit_test(faster_sessions_than_the_link_share_it_as_a_processor),
        cmocka_unit_test(several_rates_follow_the_recursion),
        cmocka_unit_test(the_extremes_have_figures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
