/* Estimates of beta from simulated durations. */
#include "formulas/fit/tail.h"
#include "tests/reference/reference.h"
#include "tests/support/scratch.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

typedef double duration_law(const gsl_rng *random, double beta);

static double pareto(const gsl_rng *random, double beta) {
    return gsl_ran_pareto(random, 1 + beta, 1);
}
static double lomax(const gsl_rng *random, double beta) { return pareto(random, beta) - 1; }
static double whole_seconds(const gsl_rng *random, double beta) {
    return round(pareto(random, beta));
}

static double lognormal_body(const gsl_rng *random, double beta) {
    return gsl_rng_uniform(random) < 0.8 ? gsl_ran_lognormal(random, -1, 1)
                                         : 3 * pareto(random, beta);
}

static double cut_at_20(const gsl_rng *random, double beta) {
    double duration = pareto(random, beta);
    return duration < 20 ? duration : gsl_ran_flat(random, 20, 20.3);
}

/* The record of a flow's last piece, or of one of the full pieces before it. */
static double split_at_60(const gsl_rng *random, double beta) {
    bool is_full_piece = gsl_rng_uniform(random) < 3 * pow(60, -1 - beta);
    return is_full_piece ? 60 : fmod(pareto(random, beta), 60);
}

/* A record of a flow from 14 s that is split every 120 to 150 s. Each call gives the next piece. */
static double split_unevenly(const gsl_rng *random, double beta) {
    static double left;
    if (left <= 0)
        left = fmin(14 * pareto(random, beta), 1e5);
    double piece = fmin(left, gsl_ran_flat(random, 120, 150));
    left -= piece;
    return piece;
}

static double cut_late(const gsl_rng *random, double beta) {
    return fmin(pareto(random, beta), gsl_ran_flat(random, 10, 20));
}

static double cut_early(const gsl_rng *random, double beta) {
    return fmin(lomax(random, beta), gsl_ran_flat(random, 3, 9));
}

static double body_cut_late(const gsl_rng *random, double beta) {
    return fmin(lognormal_body(random, beta), gsl_ran_flat(random, 24, 48));
}

/* Over a third of the records are full pieces, spread so widely that they make no pile. */
static double split_early(const gsl_rng *random, double beta) {
    double period = gsl_ran_flat(random, 2, 4);
    return gsl_rng_uniform(random) < 0.35 ? period : fmod(pareto(random, beta), period);
}

static double in_octaves(const gsl_rng *random, double beta) {
    return exp2(round(log2(pareto(random, beta))));
}

static double uniform(const gsl_rng *random, double most) {
    return gsl_ran_flat(random, most / 10, most);
}
static double bell(const gsl_rng *random, double mean) {
    return fabs(mean + gsl_ran_gaussian(random, mean / 5));
}

static double exponential(const gsl_rng *random, double mean) {
    return gsl_ran_exponential(random, mean);
}
static double lognormal(const gsl_rng *random, double sigma) {
    return gsl_ran_lognormal(random, 0, sigma);
}
static double constant(const gsl_rng *random, double duration) {
    return gsl_ran_flat(random, duration, duration);
}

struct trials {
    double covered;                      /* the share of intervals that hold beta */
    double verdicts[TAIL_VERDICT_COUNT]; /* the share of each */
    double mean_beta, estimated;         /* over the trials that give one, and their share */
    struct tail_fit last;
};

static struct trials run_trials(void **state, duration_law *law, double beta, size_t count,
                                unsigned long rounds) {
    buftail_context *ctx = ((struct scratch *)*state)->ctx;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double *durations = allocate(ctx, count, sizeof *durations);
    struct trials trials = {.covered = 0};
    rounds = test_rounds(rounds);
    for (unsigned long round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++)
            durations[i] = law(random, beta);
        assert_succeeds(ctx, fit_tail(ctx, durations, count, NO_TAIL_LIMITS, &trials.last));
        trials.covered +=
            (trials.last.beta_low <= beta && beta <= trials.last.beta_high) / (double)rounds;
        trials.verdicts[trials.last.verdict] += 1 / (double)rounds;
        trials.estimated += !isnan(trials.last.beta) / (double)rounds;
        trials.mean_beta += isnan(trials.last.beta) ? 0 : trials.last.beta / (double)rounds;
    }
    trials.mean_beta /= trials.estimated;
    free(durations);
    gsl_rng_free(random);
    return trials;
}

static void assert_covers(void **state, const char *name, duration_law *law, size_t count,
                          unsigned long rounds) {
    struct trials trials = run_trials(state, law, 0.4, count, rounds);
    print_message("%s, %zu flows: coverage %.3f, mean estimate %.3f\n", name, count, trials.covered,
                  trials.mean_beta);
    assert_true(fabs(trials.covered - 0.95) < 0.015 + 3 * sqrt(0.95 * 0.05 / (double)rounds));
    assert_true(fabs(trials.mean_beta - 0.4) < 0.05 && trials.estimated > 0.97);
    assert_true(trials.verdicts[TAIL_POWER_LAW] + trials.verdicts[TAIL_TIMEOUT] > 0.9);
}

static void covers_the_true_beta(void **state) {
    assert_covers(state, "Pareto", pareto, 500, 1000);
    assert_covers(state, "lognormal body", lognormal_body, 5000, 100);
    assert_covers(state, "Lomax", lomax, 10000, 50);
    assert_covers(state, "whole seconds", whole_seconds, 5000, 100);
    assert_covers(state, "split", split_at_60, 10000, 50);
    assert_covers(state, "uneven split", split_unevenly, 6500, 100);
    assert_covers(state, "timeout", cut_at_20, 2000, 200);
    assert_covers(state, "late timeout", cut_late, 2000, 100);
}

/* With all of a Pareto sample in use, the standard error is (1 + beta) / sqrt(n). */
static void wastes_no_data_on_a_pure_power_law(void **state) {
    for (int tenths = 2; tenths <= 18; tenths += 8) {
        double beta = tenths / 10.0;
        struct tail_fit fit = run_trials(state, pareto, beta, 10000, 1).last;
        assert_near(1 + fit.beta, 1 + beta, 0.03);
        assert_near(fit.beta_high - fit.beta_low, 2 * 1.96 * (1 + beta) / 100, 0.04);
    }
}

static void says_when_there_is_no_power_law(void **state) {
    struct trials light = run_trials(state, exponential, 5, 5000, 20);
    assert_true(light.verdicts[TAIL_LIGHT] > 0.9 && isinf(light.last.beta));
    assert_true(run_trials(state, lognormal, 2, 5000, 20).verdicts[TAIL_CURVED] > 0.85);
    assert_int_equal(run_trials(state, constant, 8, 500, 1).last.verdict, TAIL_LIGHT);
}

static void says_when_the_data_are_few_or_the_mean_infinite(void **state) {
    struct tail_fit few = run_trials(state, pareto, 0.5, FEWEST_TAIL_FLOWS, 1).last;
    assert_true(few.verdict == TAIL_TOO_FEW && isnan(few.beta));
    struct tail_fit infinite = run_trials(state, pareto, -0.2, 5000, 1).last;
    assert_true(infinite.verdict == TAIL_INFINITE_MEAN && infinite.beta_high < 0);
}

static void finds_a_timeout(void **state) {
    struct trials trials = run_trials(state, cut_at_20, 0.4, 2000, 20);
    assert_near(trials.verdicts[TAIL_TIMEOUT], 1, 1e-9);
    assert_near(trials.last.cut.typical, 20, 0.02);
}

/* The first has too few cut flows for a pile, and shows only by its abrupt end. */
static void finds_a_timeout_that_fires_late(void **state) {
    for (size_t count = 1000; count <= 25000; count *= 5) {
        struct trials trials = run_trials(state, cut_late, 0.4, count, 10);
        assert_true(trials.verdicts[TAIL_TIMEOUT] > 0.85 && trials.verdicts[TAIL_LIGHT] == 0);
        assert_true(fabs(trials.mean_beta - 0.4) < 0.1);
    }
    assert_true(run_trials(state, cut_late, 0.4, 200, 50).verdicts[TAIL_LIGHT] < 0.05);
}

static void a_cut_without_a_pile_is_not_light(void **state) {
    assert_true(run_trials(state, split_early, 0.4, 3000, 20).verdicts[TAIL_TIMEOUT] > 0.9);
    assert_true(run_trials(state, cut_early, 0.4, 1000, 100).verdicts[TAIL_LIGHT] < 0.05);
}

static void cut_flows_count_where_the_others_say_little(void **state) {
    struct trials trials = run_trials(state, body_cut_late, 0.4, 5000, 10);
    assert_true(fabs(trials.mean_beta - 0.4) < 0.1 &&
                trials.last.beta_high - trials.last.beta_low < 0.5);
}

static void sees_no_timeout_where_there_is_none(void **state) {
    assert_true(run_trials(state, pareto, 0.4, 1000, 300).verdicts[TAIL_TIMEOUT] < 0.02);
    assert_true(run_trials(state, uniform, 50, 2000, 10).verdicts[TAIL_LIGHT] > 0.85);
    assert_true(run_trials(state, bell, 100, 2000, 10).verdicts[TAIL_LIGHT] > 0.85);
}

static void binned_durations_give_a_rough_beta_or_none(void **state) {
    assert_true(fabs(run_trials(state, in_octaves, 0.4, 5000, 20).mean_beta - 0.4) < 0.25);
    double durations[1111];
    for (size_t i = 0; i < COUNT_OF(durations); i++)
        durations[i] = pow(10, (i < 111) + (i < 11) + (i < 1));
    struct tail_fit fit;
    assert_true(fit_tail(((struct scratch *)*state)->ctx, durations, COUNT_OF(durations),
                         NO_TAIL_LIMITS, &fit));
    assert_true(fit.verdict == TAIL_COARSE && isnan(fit.beta));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(covers_the_true_beta),
        scratch_test(wastes_no_data_on_a_pure_power_law),
        scratch_test(says_when_there_is_no_power_law),
        scratch_test(says_when_the_data_are_few_or_the_mean_infinite),
        scratch_test(finds_a_timeout),
        scratch_test(finds_a_timeout_that_fires_late),
        scratch_test(a_cut_without_a_pile_is_not_light),
        scratch_test(cut_flows_count_where_the_others_say_little),
        scratch_test(sees_no_timeout_where_there_is_none),
        scratch_test(binned_durations_give_a_rough_beta_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
