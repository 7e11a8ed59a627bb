/* The overflow that readings hide, against the sessions that made them. The figures that
 * docs/validation.md gives are those that a longer run prints. */
#include "evaluate/period/hidden.h"
#include "tests/evaluate/month.h"
#include "tests/reference/reference.h"
#include "tests/studies/study.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DAYS = 30, SECONDS = DAYS * 86400 };
static const double CAPACITY = 100.5e9;

static const struct {
    const char *name;
    struct month_profile profiles[4];
    double peak;
} MONTHS[] = {
    {"long sessions", {{1, 2e9, 0.6, 300}}, 71e9},
    {"short sessions", {{1, 5e9, 0.6, 20}}, 54e9},
    {"three fast profiles",
     {{0.5, 1e9, 1.2, 60}, {0.3, 4e9, 0.6, 120}, {0.2, 10e9, 0.8, 30}},
     55e9},
};

static void the_hidden_share_is_its_integral(void **state) {
    (void)state;
    static const double cases[][3] = {{300, 0.6, 300}, {20, 0.6, 300}, {20, 1, 300},
                                      {20, 2, 60},     {900, 0.3, 30}, {50, INFINITY, 300}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double mean = cases[i][0], beta = cases[i][1], slot = cases[i][2],
               least = mean * beta / (1 + beta), kept = 0;
        for (int k = 0; k < 20000; k++) {
            double t = (k + 0.5) / 20000 * slot;
            kept += 2 * (1 - t / slot) / 20000 *
                    (isinf(beta) ? exp(-t / mean)
                     : t < least ? 1 - t / mean
                                 : pow(least / t, beta) / (1 + beta));
        }
        assert_near(hidden_share(&(struct traffic_class){.duration = mean, .beta = beta}, slot),
                    1 - kept, 1e-5);
    }
}

static double share_above(const float *rates, double level) {
    double count = 0;
    for (int t = 0; t < SECONDS; t++)
        count += rates[t] > level;
    return count / SECONDS;
}

static double estimate(struct scratch *scratch, const char *links, const char *option,
                       const char *readings, const struct month_profile *profiles,
                       const char *queue) {
    struct study study =
        study_run(buftail_risk, scratch_file(scratch, links), "%s=%s mix=%s buffer=0", option,
                  readings, mix_file(scratch, profiles));
    double found = number_at(queue_named(&study, queue), "overflow.probability");
    study_free(&study);
    return found;
}

/* A counter counts what the link carried. */
static double ratio_at_one_link(struct scratch *scratch, gsl_rng *rng, size_t kind) {
    float *rates = simulate_rates(rng, MONTHS[kind].profiles, MONTHS[kind].peak, DAYS);
    double truth = share_above(rates, CAPACITY);
    for (int t = 0; t < SECONDS; t++)
        rates[t] = fminf(rates[t], (float)CAPACITY);
    double found =
        estimate(scratch, "source,target,capacity\nA,B,100.5G\n", "counters",
                 readings_file(scratch, "A>B", &rates, 1, DAYS), MONTHS[kind].profiles, "A>B");
    free(rates);
    printf("%s: truth %.2g, ratio %.2f\n", MONTHS[kind].name, truth, found / truth);
    return found / truth;
}

/* A>B holds back much of what would overflow B>C. */
static double ratio_at_inner_queue(struct scratch *scratch, gsl_rng *rng) {
    static const struct month_profile profiles[] = {
        {0.6, 2e9, 0.8, 60}, {0.4, 5e9, 0.6, 30}, {0, 0, 0, 0}};
    float *rates[] = {simulate_rates(rng, profiles, 39e9, DAYS),
                      simulate_rates(rng, profiles, 30e9, DAYS)};
    double found = estimate(scratch, "source,target,capacity\nA,B,45.2G\nB,C,100.5G\n", "series",
                            readings_file(scratch, "A>C,B>C", rates, 2, DAYS), profiles, "B>C");
    for (int t = 0; t < SECONDS; t++)
        rates[1][t] += fminf(rates[0][t], 45.2e9F);
    double truth = share_above(rates[1], CAPACITY);
    free(rates[0]);
    free(rates[1]);
    printf("an inner queue: truth %.2g, ratio %.2f\n", truth, found / truth);
    return found / truth;
}

/* The counter is of all four members, so it also hides how unevenly sessions were hashed. */
static double ratio_at_member(struct scratch *scratch, gsl_rng *rng) {
    static const struct month_profile profiles[] = {{1, 1e9, 1.5, 300}, {0, 0, 0, 0}};
    float *sum = calloc(SECONDS, sizeof *sum);
    double truth = 0;
    assert_non_null(sum);
    for (int member = 0; member < 4; member++) {
        float *rates = simulate_rates(rng, profiles, 14e9, DAYS);
        truth += share_above(rates, 25.1e9) / 4;
        for (int t = 0; t < SECONDS; t++)
            sum[t] += fminf(rates[t], 25.1e9F);
        free(rates);
    }
    double found = estimate(scratch, "source,target,capacity,members\nA,B,100.4G,4\n", "counters",
                            readings_file(scratch, "A>B", &sum, 1, DAYS), profiles, "A>B");
    free(sum);
    printf("a bundle's member: truth %.2g, ratio %.2f\n", truth, found / truth);
    return found / truth;
}

static void nine_months_in_ten_are_within_half_as_much_again(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    int runs = 0, misses = 0;
    for (unsigned long seed = 1; seed <= test_rounds(1); seed++)
        for (size_t kind = 0; kind < COUNT_OF(MONTHS) + 2; kind++, runs++) {
            void *scratch;
            assert_int_equal(scratch_set_up(&scratch), 0);
            gsl_rng_set(rng, 100 * seed + kind);
            double ratio = kind < COUNT_OF(MONTHS) ? ratio_at_one_link(scratch, rng, kind)
                           : kind % 2              ? ratio_at_inner_queue(scratch, rng)
                                                   : ratio_at_member(scratch, rng);
            misses += !(fabs(log(ratio)) <= log(1.5));
            scratch_tear_down(&scratch);
        }
    gsl_rng_free(rng);
    assert_true(10 * misses <= runs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hidden_share_is_its_integral),
        cmocka_unit_test(nine_months_in_ten_are_within_half_as_much_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
