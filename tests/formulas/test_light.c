/* Light-tailed input. The closed form for one class and the eigenvectors of a mix share no code, so
 * each is the other's reference: a class goes to the second method when it is split in two. */
#include "tests/studies/mux/runs.h"

#include <gsl/gsl_cdf.h>

static double log_tail(void **state, const char *rows, double capacity, double buffer) {
    const buftail_value *tree =
        run_mux(*state, rows, "capacity=%.17g buffer=%.17g", capacity, buffer);
    assert_string_equal(text_at(tree, "regime"), "light");
    return number_at(tree, "log10_tail_probability") * M_LN10;
}

static void one_source_has_one_exponential(void **state) {
    double rate = 3, on = 0.2, ending = 0.5, capacity = 1, buffer = 1e4;
    double decay = ending / (rate - capacity) - ending * on / (1 - on) / capacity;
    double expected = log(on * rate / capacity) - decay * buffer;
    assert_near(log_tail(state, ",onoff,1,3,0.6,inf,2\n", capacity, buffer), expected, 1e-12);
}

static void exponential_bursts_are_the_mm1_queue(void **state) {
    assert_near(log_tail(state, ",bursts,,,6G,inf,,12000\n", 1e10, 1e6),
                log(0.6) - 0.4 * 1e6 / 12000, 1e-12);
}

static void both_methods_agree_on_sources(void **state) {
    /* Whole capacities make states of zero drift; 6 is also half of the sources. */
    const double capacities[] = {3.01, 4, 5.5, 6, 8, 10.5};
    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        double whole = log_tail(state, ",onoff,12,1,3,inf,1\n", capacities[i], 0.7);
        double split = log_tail(state, ",onoff,4,1,1,inf,1\n,onoff,8,1,2,inf,1.0000000001\n",
                                capacities[i], 0.7);
        assert_near(exp(whole), exp(split), 1e-8);
    }
}

static void a_mix_of_hundreds_of_states_is_exact(void **state) {
    double whole = log_tail(state, ",onoff,48,1,12,inf,1\n", 17.5, 2);
    double split =
        log_tail(state, ",onoff,24,1,6,inf,1\n,onoff,24,1,6,inf,1.0000000001\n", 17.5, 2);
    assert_near(exp(whole), exp(split), 1e-7);
}

static void both_methods_agree_on_sessions(void **state) {
    const double capacities[] = {3.3, 5, 6.5};
    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        double alone = log_tail(state, ",sessions,,1,3,inf,1\n", capacities[i], 0.01);
        double mixed = log_tail(state, ",sessions,,1,3,inf,1\n,onoff,1,1e-7,1e-8,inf,1\n",
                                capacities[i], 0.01);
        assert_near(exp(alone), exp(mixed), 1e-5);
    }
}

static void very_many_sources_are_sessions(void **state) {
    double sessions = log_tail(state, ",sessions,,1,100,inf,1\n", 120, 3);
    assert_near(exp(log_tail(state, ",onoff,1e12,1,100,inf,1\n", 120, 3)), exp(sessions), 1e-5);
}

/* The queue is busy whenever the input exceeds the capacity, and the bound of a mix is a bound. */
static void thousands_of_sources_lie_between_bounds(void **state) {
    double exact = log_tail(state, ",onoff,5000,1,1500,inf,1\n", 1600.5, 1e-9);
    assert_true(exp(exact) > gsl_cdf_binomial_Q(1600, 0.3, 5000));
    const buftail_value *tree =
        run_mux(*state, ",onoff,2500,1,750,inf,1\n,onoff,2500,1,750,inf,1.0000000001\n",
                "capacity=1600.5 buffer=1e-9");
    assert_true(has_warning(tree, "light-bound"));
    assert_true(number_at(tree, "tail_probability") > exp(exact));
    assert_true(number_at(tree, "tail_probability") < 10 * exp(exact));
}

/* Here the eigenvectors' small components are lost in rounding. */
static void a_rare_overload_gets_the_bound(void **state) {
    double exact = log_tail(state, ",onoff,16,1,0.016,inf,1\n", 12.5, 1);
    const buftail_value *tree =
        run_mux(*state, ",onoff,8,1,0.008,inf,1\n,onoff,8,1,0.008,inf,1.0000000001\n",
                "capacity=12.5 buffer=1");
    assert_true(has_warning(tree, "light-bound"));
    assert_true(log(number_at(tree, "tail_probability")) > exact);
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(one_source_has_one_exponential),
                                       scratch_test(exponential_bursts_are_the_mm1_queue),
                                       scratch_test(both_methods_agree_on_sources),
                                       scratch_test(a_mix_of_hundreds_of_states_is_exact),
                                       scratch_test(both_methods_agree_on_sessions),
                                       scratch_test(very_many_sources_are_sessions),
                                       scratch_test(thousands_of_sources_lie_between_bounds),
                                       scratch_test(a_rare_overload_gets_the_bound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
