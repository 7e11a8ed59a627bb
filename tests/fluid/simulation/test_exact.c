/* The simulator against queues whose stationary law is known. */
#include "tests/fluid/simulation/rig.h"

#include <gsl/gsl_cdf.h>

static const struct buffer_size LEVELS[] = {{.amount = 0.5}, {.amount = 2}, {.amount = 5}};

static struct simulation_request at_levels(double time) {
    return (struct simulation_request){
        .time = time, .levels = LEVELS, .level_count = COUNT_OF(LEVELS)};
}

/* Peak 2, mean On 1 and mean Off 3. At capacity 1 the decay rate is 1/1 - (1/3)/1. */
static void add_source(struct rig rig, const char *route, const char *beta) {
    ADD_CLASS(rig, "route", route, "model", "onoff", "sources", "1", "rate", "2", "load", "0.5",
              "beta", beta, "duration", "1");
}
static const double DECAY = 2.0 / 3;

static void assert_tail(const struct simulated_queue *queue, double busy, double decay) {
    assert_int_equal(queue->level_count, COUNT_OF(LEVELS));
    assert_estimates(queue->busy, busy, 0.03);
    for (size_t i = 0; i < COUNT_OF(LEVELS); i++)
        assert_estimates(queue->tail[i].probability, busy * exp(-decay * LEVELS[i].amount), 0.1);
}

static void exponential_source_has_the_tail_of_anick_mitra_and_sondhi(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    add_source(rig, "a", "inf");
    assert_tail(rig_run(&rig, at_levels(1e5)), 0.5, DECAY);
    rig_free(&rig);
}

/* Here the fluid goes to an earlier queue, and so arrives a step later. */
static void a_fast_queue_upstream_changes_nothing(void **state) {
    (void)state;
    struct rig rig = RIG(1, 2);
    add_source(rig, "b>a", "inf");
    const struct simulated_queue *queues = rig_run(&rig, at_levels(5e4));
    assert_tail(&queues[0], 0.5, DECAY);
    assert_int_equal(queues[1].busy.events, 0);
    rig_free(&rig);
}

static void exponential_bursts_have_the_workload_of_m_m_1(void **state) {
    (void)state;
    struct rig rig = RIG(2);
    ADD_CLASS(rig, "route", "a", "model", "bursts", "burst", "1.5", "load", "1.2", "beta", "inf");
    assert_tail(rig_run(&rig, at_levels(5e4)), 0.6, (1 - 0.6) / 1.5);
    rig_free(&rig);
}

/* In a buffer B, M/M/1 loses at C (1 - rho) p / (1 - p), where p = rho exp(-(1 - rho) B / m). */
static void bursts_overflow_for_as_long_as_their_loss_would_take_to_send(void **state) {
    (void)state;
    struct rig rig = RIG(2);
    ADD_CLASS(rig, "route", "a", "model", "bursts", "burst", "1.5", "load", "1.2", "beta", "inf");
    rig.model->nodes[0].buffer = 6;
    double p = 0.6 * exp(-0.4 * 6 / 1.5);
    for (int steps = 20; steps <= 80; steps *= 4)
        assert_estimates(
            rig_run(&rig, (struct simulation_request){.time = 5e4, .step = 1.0 / steps})->overflow,
            0.4 * p / (1 - p), 0.1);
    rig_free(&rig);
}

/* With F_on(0) = 0 and F_off(B) = 3/4, the two balance equations leave the mass
 * (1/4) (2/3) e / (1 - e/3) at the top, where e = exp(-decay B). Fluid is then lost at rate 1. */
static void finite_buffer_loses_what_the_formula_says(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    add_source(rig, "a", "inf");
    rig.model->nodes[0].buffer = 2;
    const struct simulated_queue *queue = rig_run(&rig, at_levels(1e5));
    double e = exp(-DECAY * 2), full = e / 6 / (1 - e / 3);
    assert_estimates(queue->overflow, full, 0.05);
    assert_estimates(queue->loss_rate, full, 0.05);
    assert_true(queue->largest_backlog == 2 && queue->tail[1].probability.high == 0);
    rig_free(&rig);
}

/* Without a buffer, the number N of sessions is all that counts. It is Poisson whatever their
 * lengths, and with beta = 0.2 a run this short finds that only from a stationary start. N = 3
 * fills the capacity exactly, and loses nothing. */
static void heavy_sessions_are_stationary_from_the_start(void **state) {
    (void)state;
    struct rig rig = RIG(0.3);
    ADD_CLASS(rig, "route", "a", "rate", "0.1", "load", "0.2", "beta", "0.2", "duration", "1");
    rig.model->nodes[0].buffer = 0;
    const struct simulated_queue *queue =
        rig_run(&rig, (struct simulation_request){.time = 2e4, .step = 0.01, .replications = 1000});
    double excess = 2 * gsl_cdf_poisson_Q(2, 2) - 3 * gsl_cdf_poisson_Q(3, 2); /* E(N - 3)^+ */
    assert_estimates(queue->overflow, gsl_cdf_poisson_Q(3, 2), 0.15);
    assert_estimates(queue->loss_rate, 0.1 * excess, 0.2);
    assert_float_equal(queue->input_rate, 0.2, 0.015);
    rig_free(&rig);
}

static void heavy_sources_are_stationary_from_the_start(void **state) {
    (void)state;
    struct rig rig = RIG(1e6);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "5000", "rate", "1", "load", "1500",
              "beta", "0.2", "duration", "1");
    assert_float_equal(rig_run(&rig, (struct simulation_request){.time = 80})->input_rate, 1500,
                       30);
    rig_free(&rig);
}

/* A bucket of 6 at peak 4 and mean 1 lasts 2, and leaves 4 at capacity 2. The backlog then falls
 * at rate 1 while the source holds its mean for 3 or more, and the cycle takes 11 x 1.05. */
static void regulated_source_reaches_its_worst_case_and_no_more(void **state) {
    (void)state;
    struct rig rig = RIG(2);
    ADD_CLASS(rig, "route", "a", "model", "regulated", "sources", "1", "rate", "4", "load", "1",
              "burst", "6");
    struct simulation_request request = at_levels(2e4);
    request.regulated_window = 5;
    const struct simulated_queue *queue = rig_run(&rig, request);
    assert_true(queue->largest_backlog > 3.99 && queue->largest_backlog <= 4 + 1e-9);
    assert_estimates(queue->tail[1].probability, (1 + 2) / 11.55, 0.01);
    assert_float_equal(queue->input_rate, 1, 0.005);
    rig_free(&rig);
}

static void heavy_source_has_the_slope_of_its_beta(void **state) {
    (void)state;
    struct rig rig = RIG(1);
    add_source(rig, "a", "0.5");
    const struct simulated_queue *queue = rig_run(&rig, (struct simulation_request){.time = 5e5});
    assert_float_equal(queue->slope.value, -0.5, 0.2);
    assert_true(queue->slope.high - queue->slope.low < 0.6);
    assert_false(queue->tail[0].probability.few_events);
    struct estimate last = queue->tail[queue->level_count - 1].probability;
    assert_true(last.few_events && last.value == 0 && last.high > 0);
    rig_free(&rig);
}

static void intervals_cover_the_exact_value(void **state) {
    (void)state;
    enum { RUNS = 100 };
    struct rig rig = RIG(1);
    add_source(rig, "a", "inf");
    struct simulation_request request = at_levels(3200);
    int covered = 0;
    double exact = 0.5 * exp(-DECAY * LEVELS[1].amount), width = 0, scatter = 0;
    for (request.seed = 0; request.seed < RUNS; request.seed++) {
        struct estimate estimate = rig_run(&rig, request)->tail[1].probability;
        covered += estimate.low <= exact && exact <= estimate.high;
        width += (estimate.high - estimate.low) / RUNS;
        scatter += pow(estimate.value - exact, 2) / RUNS;
    }
    assert_in_range(covered, 90, RUNS);
    assert_true(width < 2 * 3.92 * sqrt(scatter)); /* twice that of a normal interval */
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exponential_source_has_the_tail_of_anick_mitra_and_sondhi),
        cmocka_unit_test(a_fast_queue_upstream_changes_nothing),
        cmocka_unit_test(exponential_bursts_have_the_workload_of_m_m_1),
        cmocka_unit_test(bursts_overflow_for_as_long_as_their_loss_would_take_to_send),
        cmocka_unit_test(finite_buffer_loses_what_the_formula_says),
        cmocka_unit_test(heavy_sessions_are_stationary_from_the_start),
        cmocka_unit_test(heavy_sources_are_stationary_from_the_start),
        cmocka_unit_test(regulated_source_reaches_its_worst_case_and_no_more),
        cmocka_unit_test(heavy_source_has_the_slope_of_its_beta),
        cmocka_unit_test(intervals_cover_the_exact_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
