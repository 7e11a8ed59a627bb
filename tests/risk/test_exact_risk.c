/* The sampler against queues whose law is known. */
#include "formulas/solution.h"
#include "tests/risk/markov_fluid.h"
#include "tests/risk/probe.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

static void assert_fluid_law(struct rig *rig, struct birth_death chain, double level) {
    struct fluid_law law = solve_fluid(chain, level);
    set_buffers(rig, INFINITY);
    assert_figure(probe_risk(rig, (struct probe){.level = level, .precision = 0.1}).tail, law.tail,
                  0.01);
    set_buffers(rig, level);
    struct probed probed = probe_risk(rig, (struct probe){.precision = 0.1});
    assert_figure(probed.overflow, law.overflow, 0.01);
    assert_figure(probed.loss_rate, law.loss, 0.01);
}

static void exponential_sessions_have_their_spectral_solution(void **state) {
    (void)state;
    struct rig rig = RIG(8.5);
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "3", "beta", "inf", "duration", "1");
    assert_fluid_law(&rig, (struct birth_death){3, 0, 8.5, 60}, 0.2);
    assert_fluid_law(&rig, (struct birth_death){3, 0, 8.5, 60}, 25);
    rig_free(&rig);
}

static void many_exponential_sessions_have_it_too(void **state) {
    (void)state;
    struct rig rig = RIG(110.5);
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "80", "beta", "inf", "duration", "1");
    assert_fluid_law(&rig, (struct birth_death){80, 0, 110.5, 190}, 4);
    rig_free(&rig);
}

static void exponential_on_off_sources_have_that_of_anick_mitra_and_sondhi(void **state) {
    (void)state;
    struct rig rig = RIG(9.5);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "20", "rate", "1", "load", "5",
              "beta", "inf", "duration", "1");
    assert_fluid_law(&rig, (struct birth_death){20 / 3.0, 1 / 3.0, 9.5, 21}, 0.3);
    assert_fluid_law(&rig, (struct birth_death){20 / 3.0, 1 / 3.0, 9.5, 21}, 18);
    rig_free(&rig);
    rig = RIG(0.5);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "1", "rate", "1", "load", "0.25",
              "beta", "inf", "duration", "1");
    assert_fluid_law(&rig, (struct birth_death){1 / 3.0, 1 / 3.0, 0.5, 2}, 15);
    rig_free(&rig);
}

/* The workload of M/M/1 exceeds z with the chance rho exp(-(1 - rho) z / m). In a buffer B it has
 * that law below B, scaled to 1, and a burst then loses m exp(-(B - w) / m) on average. */
static void exponential_bursts_have_the_law_of_m_m_1(void **state) {
    (void)state;
    struct rig rig = RIG(2);
    ADD_CLASS(rig, "route", "a", "model", "bursts", "burst", "1.5", "load", "1.2", "beta", "inf");
    double tail = 0.6 * exp(-0.4 * 60 / 1.5);
    assert_figure(probe_risk(&rig, (struct probe){.level = 60, .precision = 0.1}).tail, tail, 0);
    set_buffers(&rig, 60);
    assert_figure(probe_risk(&rig, (struct probe){.precision = 0.1}).loss_rate,
                  2 * 0.4 * tail / (1 - tail), 0);
    rig_free(&rig);
}

/* Exactly 30 sessions fill the queue and lose nothing, whatever their lengths. */
static void a_tiny_buffer_has_a_poisson_tail(void **state) {
    (void)state;
    struct rig rig = RIG(3);
    ADD_CLASS(rig, "route", "a", "rate", "0.1", "load", "0.6", "beta", "0.3", "duration", "100");
    for (int i = 0; i < 2; i++) {
        set_buffers(&rig, i * 1e-6);
        struct probed probed = probe_risk(&rig, (struct probe){.precision = 0.1, .window = 1e-4});
        assert_figure(probed.overflow, gsl_cdf_poisson_Q(30, 6), 0);
        assert_figure(probed.window, gsl_cdf_poisson_Q(30, 6), 0);
    }
    rig_free(&rig);
}

/* The samples stay small, since thin sessions are drawn as counts, means and stand-ins. */
static void a_million_thin_sessions_have_one_too(void **state) {
    (void)state;
    struct rig rig = RIG(1006000.5);
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "1e6", "beta", "0.5", "duration", "100");
    set_buffers(&rig, 1e-6);
    assert_figure(probe_risk(&rig, (struct probe){.precision = 0.1}).overflow,
                  gsl_cdf_poisson_Q(1006000, 1e6), 0);
    rig_free(&rig);
}

static void a_tiny_buffer_has_a_binomial_tail_of_sources(void **state) {
    (void)state;
    struct rig rig = RIG(15.5);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "20", "rate", "1", "load", "4",
              "beta", "0.5", "duration", "10");
    set_buffers(&rig, 1e-6);
    assert_figure(probe_risk(&rig, (struct probe){.precision = 0.1}).overflow,
                  gsl_cdf_binomial_Q(15, 0.2, 20), 0);
    rig_free(&rig);
    /* A regulated source bursts for 1 / 0.8, holds its mean for 5 % of the period, and rests for 5.
     */
    rig = RIG(15.99);
    ADD_CLASS(rig, "route", "a", "model", "regulated", "sources", "20", "rate", "1", "load", "4",
              "burst", "1");
    set_buffers(&rig, 1e-6);
    assert_figure(probe_risk(&rig, (struct probe){.precision = 0.1}).overflow,
                  gsl_cdf_binomial_Q(15, 0.2 / 1.05, 20), 0);
    rig_free(&rig);
}

/* Without buffers, a passes the share min(1, C / input) of all that comes. */
static void tiny_buffers_in_a_row_follow_the_fixed_point(void **state) {
    (void)state;
    struct rig rig = RIG(9.1, 13.3);
    ADD_CLASS(rig, "route", "a>b", "rate", "2", "load", "1", "beta", "0.5", "duration", "10");
    ADD_CLASS(rig, "route", "a", "rate", "3", "load", "3", "beta", "0.8", "duration", "10");
    ADD_CLASS(rig, "route", "b", "rate", "1", "load", "0.4", "beta", "inf", "duration", "10");
    double overflow = 0, loss = 0, lost[3] = {0};
    for (unsigned i = 0; i < 30 * 30 * 30; i++) {
        unsigned through = i % 30, cross = i / 30 % 30, local = i / 900;
        double chance = gsl_ran_poisson_pdf(through, 0.5) * gsl_ran_poisson_pdf(cross, 1) *
                        gsl_ran_poisson_pdf(local, 0.4);
        double first = fmin(1, 9.1 / (2 * through + 3 * cross)),
               input = 2 * through * first + local, second = fmin(1, 13.3 / input);
        overflow += chance * (second < 1);
        loss += chance * input * (1 - second);
        lost[0] += chance * 2 * through * (1 - first * second);
        lost[1] += chance * 3 * cross * (1 - first) / 3;
        lost[2] += chance * local * (1 - second) / 0.4;
    }
    set_buffers(&rig, 1e-6);
    struct probed probed = probe_risk(&rig, (struct probe){.queue = 1, .precision = 0.1});
    assert_figure(probed.overflow, overflow, 0);
    assert_figure(probed.loss_rate, loss, 0);
    probed = probe_risk(&rig, (struct probe){.queue = NONE, .precision = 0.05});
    for (int c = 0; c < 3; c++)
        assert_figure(probed.class_losses[c], lost[c], 0);
    rig_free(&rig);
}

/* The formulas of "mux" are limits, and share no code with the sampler. */
static void a_huge_buffer_has_the_asymptotic_tail_and_loss(void **state) {
    (void)state;
    struct rig rig = RIG(10);
    struct mux_solution solution = {0};
    struct measures limit;
    ADD_CLASS(rig, "route", "a", "rate", "5", "load", "3", "beta", "0.5", "duration", "1");
    assert_succeeds(rig.ctx, mux_solve(rig.ctx, &(struct multiplexer){rig.model->classes, 1, 10},
                                       ALL_MEASURES, &solution));
    assert_succeeds(rig.ctx, mux_measure(rig.ctx, &solution, 5e10, &limit));
    assert_figure(probe_risk(&rig, (struct probe){.level = 5e10, .precision = 0.1}).tail,
                  exp(limit.logs[MEASURE_TAIL]), 0);
    set_buffers(&rig, 5e10);
    assert_figure(probe_risk(&rig, (struct probe){.precision = 0.1}).loss_rate,
                  exp(limit.logs[MEASURE_LOSS_RATE]), 0);
    mux_solution_free(&solution);
    rig_free(&rig);
}

/* One source holds a backlog of (r - C) x from a period that has lasted x, and for as long again as
 * that takes to drain: P(backlog > z) ~ (1 - p) rho / (C - rho) x R(z / (r - C)). */
static void one_heavy_source_has_the_tail_of_jelenkovic_and_lazar(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "1", "rate", "2", "load", "0.5",
              "beta", "0.5", "duration", "1");
    assert_figure(probe_risk(&rig, (struct probe){.level = 1e12, .precision = 0.1}).tail,
                  0.75 * pow(3e12, -0.5) / 1.5, 0);
    rig_free(&rig);
}

/* Pakes's theorem for M/G/1: rho / (1 - rho) times the tail of a burst's remainder. */
static void heavy_bursts_have_the_tail_of_pakes(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    ADD_CLASS(rig, "route", "a", "model", "bursts", "burst", "1", "load", "0.25", "beta", "1");
    assert_figure(probe_risk(&rig, (struct probe){.level = 1e8, .precision = 0.1}).tail,
                  1 / (2 * 1e8) / 2 / 3, 0);
    rig_free(&rig);
}

static void assert_coverage(struct rig *rig, double level, double exact) {
    enum { TRIALS = 100 };
    int covered = 0;
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        struct probed probed = probe_risk(rig, (struct probe){.level = level, .seed = seed});
        struct figure figure = level > 0 ? probed.tail : probed.overflow;
        covered += figure.low <= exact && exact <= figure.high;
        assert_true(figure.high - figure.low <= 0.4001 * figure.value);
    }
    print_message("%d of %d intervals cover %g\n", covered, TRIALS, exact);
    assert_in_range(covered, 90, TRIALS);
}

static void nine_intervals_in_ten_cover(void **state) {
    (void)state;
    struct rig rig = RIG(8.5);
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "3", "beta", "inf", "duration", "1");
    assert_coverage(&rig, 1.3, solve_fluid((struct birth_death){3, 0, 8.5, 60}, 1.3).tail);
    assert_coverage(&rig, 23, solve_fluid((struct birth_death){3, 0, 8.5, 60}, 23).tail);
    rig_free(&rig);
    for (unsigned sessions = 15; sessions < 30; sessions += 12) {
        rig = RIG(sessions);
        ADD_CLASS(rig, "route", "a", "rate", "1", "load", "6", "beta", "0.4", "duration", "100");
        set_buffers(&rig, 1e-6);
        assert_coverage(&rig, 0, gsl_cdf_poisson_Q(sessions, 6));
        rig_free(&rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exponential_sessions_have_their_spectral_solution),
        cmocka_unit_test(many_exponential_sessions_have_it_too),
        cmocka_unit_test(exponential_on_off_sources_have_that_of_anick_mitra_and_sondhi),
        cmocka_unit_test(exponential_bursts_have_the_law_of_m_m_1),
        cmocka_unit_test(a_tiny_buffer_has_a_poisson_tail),
        cmocka_unit_test(a_million_thin_sessions_have_one_too),
        cmocka_unit_test(a_tiny_buffer_has_a_binomial_tail_of_sources),
        cmocka_unit_test(tiny_buffers_in_a_row_follow_the_fixed_point),
        cmocka_unit_test(a_huge_buffer_has_the_asymptotic_tail_and_loss),
        cmocka_unit_test(one_heavy_source_has_the_tail_of_jelenkovic_and_lazar),
        cmocka_unit_test(heavy_bursts_have_the_tail_of_pakes),
        cmocka_unit_test(nine_intervals_in_ten_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
