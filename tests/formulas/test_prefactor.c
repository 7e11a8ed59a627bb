/* The prefactor's series against the integral that defines it, and against closed forms. */
#include "formulas/heavy/prefactor.h"
#include "tests/support/scratch.h"

#include <gsl/gsl_randist.h>
#include <math.h>

enum { MOST_FLOWS = 3 };

struct flows {
    int count;
    struct flow_group flow[MOST_FLOWS];
    double y[MOST_FLOWS];
};

/* Zwart, Borst and Mandjes (3.3) for power laws: flow i ended its period y_i ago, or is still on if
 * y_i = 0. With u = sum g_i y_i, the density is prod beta_i (1 + u - y_i)^-(beta_i + 1), and a flow
 * that is still on has the factor (1 + u)^-beta_i instead. */
static double density(const struct flows *flows) {
    double u = 0, product = 1;
    for (int i = 0; i < flows->count; i++)
        u += flows->flow[i].g * flows->y[i];
    for (int i = 0; i < flows->count; i++) {
        double beta = flows->flow[i].beta, y = flows->y[i];
        product *= y > 0 ? beta * pow(1 + u - y, -beta - 1) : pow(1 + u, -beta);
    }
    return product;
}

/* The trapezoid rule in log y, whose error falls exponentially with the step. */
static double integrate(struct flows *flows, int first) {
    if (first == flows->count)
        return density(flows);
    const double step = 0.6;
    flows->y[first] = 0;
    double sum = integrate(flows, first + 1);
    for (int k = -36; k <= 64; k++) {
        double y = flows->y[first] = exp(k * step);
        sum += step * y * integrate(flows, first + 1);
    }
    return sum;
}

static void series_equals_the_integral(void **state) {
    struct scratch *scratch = *state;
    struct flows cases[] = {
        {.count = 1, .flow = {{1.5, 1.5, 1}}},
        {.count = 2, .flow = {{1, 2, 1}, {1, 2, 1}}},
        {.count = 2, .flow = {{0.5, 1.3, 1}, {1.2, 2.5, 1}}},
        {.count = 2, .flow = {{0.6, 1.02, 1}, {4, 40, 1}}},
        {.count = 3, .flow = {{0.8, 1.5, 1}, {0.6, 1.1, 1}, {2.5, 3, 1}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(tail_prefactor(scratch->ctx, cases[i].flow, cases[i].count),
                    integrate(&cases[i], 0), 1e-7);
}

static void a_group_equals_its_flows(void **state) {
    struct scratch *scratch = *state;
    struct flow_group one = {0.8, 1.5, 1}, three = {0.8, 1.5, 3};
    struct flows flows = {.count = 3, .flow = {one, one, one}};
    assert_near(tail_prefactor(scratch->ctx, &three, 1), integrate(&flows, 0), 1e-7);
}

/* For two flows with beta 1, D is uniform and K = 2 g^2 ln(g / (g - 1)) / (2 g - 1). */
static void holds_as_g_nears_one(void **state) {
    struct scratch *scratch = *state;
    for (int digits = 0; digits <= 8; digits++) {
        double g = 1 + pow(10, -digits);
        struct flow_group pair = {1, g, 2};
        assert_near(tail_prefactor(scratch->ctx, &pair, 1),
                    2 * g * g * log(g / (g - 1)) / (2 * g - 1), digits < 2 ? 1e-8 : 5e-3);
    }
}

static void many_flows_match_sampling(void **state) {
    enum { FLOWS = 45, SAMPLES = 20000 };
    struct scratch *scratch = *state;
    struct flow_group groups[] = {{0.5, 1.05, 40}, {1.5, 3, 5}};
    double betas[FLOWS], shares[FLOWS], sum = 0;
    for (int i = 0; i < FLOWS; i++)
        betas[i] = groups[i >= 40].beta;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int sample = 0; sample < SAMPLES; sample++) {
        gsl_ran_dirichlet(random, FLOWS, betas, shares);
        double product = 1;
        for (int i = 0; i < FLOWS; i++)
            product /= 1 - shares[i] / groups[i >= 40].g;
        sum += product;
    }
    gsl_rng_free(random);
    assert_near(tail_prefactor(scratch->ctx, groups, 2), sum / SAMPLES, 2e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(series_equals_the_integral), scratch_test(a_group_equals_its_flows),
        scratch_test(holds_as_g_nears_one), scratch_test(many_flows_match_sampling)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
