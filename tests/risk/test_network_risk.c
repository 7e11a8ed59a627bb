/* The sampler in networks: against simulation, reference cases, and what must hold exactly. */
#include "risk/quick/feeds.h"
#include "tests/risk/probe.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <string.h>

/* The two intervals, each widened to twice its reach, must meet. */
static void assert_agree(struct figure figure, struct estimate simulated, double allowance) {
    assert_figure(figure,
                  fmax(fmin(figure.value, 2 * simulated.high - simulated.value),
                       2 * simulated.low - simulated.value),
                  allowance);
}

static void add_random_class(struct rig *rig, gsl_rng *rng, const char *route, int kind) {
    static const char *const models[] = {"sessions", "sessions", "onoff", "regulated"};
    struct short_text rate = format_exact(1 + 2 * gsl_rng_uniform(rng)),
                      load = format_exact(0.7 + gsl_rng_uniform(rng));
    const char *beta = gsl_rng_uniform(rng) < 0.3 ? "inf" : "1.3";
    if (kind == 3)
        ADD_CLASS(*rig, "route", route, "model", models[kind], "sources", "4", "rate", rate.text,
                  "load", load.text, "burst", "1.5");
    else if (kind == 2)
        ADD_CLASS(*rig, "route", route, "model", models[kind], "sources", "4", "rate", rate.text,
                  "load", load.text, "beta", beta, "duration", "1");
    else
        ADD_CLASS(*rig, "route", route, "rate", rate.text, "load", load.text, "beta", beta,
                  "duration", "1");
}

/* Three queues in a cycle, with shallow, deep and unlimited buffers. */
static void random_networks_agree_with_simulation(void **state) {
    static const char *const routes[] = {"a>b>c", "c>a", "b>c", "b>a", "a", "c"};
    static const double buffers[] = {0.3, 3, INFINITY};
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    int compared = 0;
    (void)state;
    for (int round = 0; round < 6; round++) {
        struct rig rig = RIG(7 + 2 * gsl_rng_uniform(rng), 5 + gsl_rng_uniform(rng),
                             7 + 2 * gsl_rng_uniform(rng));
        for (size_t c = 0; c < COUNT_OF(routes); c++)
            add_random_class(&rig, rng, routes[c],
                             (int)gsl_rng_uniform_int(rng, round < 3 ? 2 : 4));
        set_buffers(&rig, buffers[round % 3]);
        double level = fmin(2, buffers[round % 3] / 2);
        const struct simulated_queue *queues =
            rig_run(&rig, (struct simulation_request){.time = 2e4,
                                                      .step = 0.01,
                                                      .seed = 1,
                                                      .levels = &(struct buffer_size){level, false},
                                                      .level_count = 1});
        for (int q = 0; q < 3; q++) {
            struct probed probed =
                probe_risk(&rig, (struct probe){.queue = q, .level = level, .precision = 0.15});
            if (!queues[q].tail[0].probability.few_events)
                assert_agree(probed.tail, queues[q].tail[0].probability, 0.03);
            if (isfinite(buffers[round % 3]) && !queues[q].loss_rate.few_events)
                assert_agree(probed.loss_rate, queues[q].loss_rate, 0.03);
            compared += !queues[q].tail[0].probability.few_events;
        }
        rig_free(&rig);
    }
    assert_in_range(compared, 15, 18);
    gsl_rng_free(rng);
}

static void bursts_leave_a_queue_as_fluid(void **state) {
    (void)state;
    struct rig rig = RIG(3, 1.5);
    ADD_CLASS(rig, "route", "a>b", "model", "bursts", "burst", "1", "load", "0.8", "beta", "inf");
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "1", "beta", "inf", "duration", "1");
    set_buffers(&rig, 4);
    const struct simulated_queue *queues =
        rig_run(&rig, (struct simulation_request){.time = 1e5, .step = 0.02});
    assert_agree(probe_risk(&rig, (struct probe){.queue = 1, .precision = 0.1}).loss_rate,
                 queues[1].loss_rate, 0.03);
    /* At a, bursts and fluid both overflow; at b, only fluid. */
    for (int q = 0; q < 2; q++)
        assert_agree(probe_risk(&rig, (struct probe){.queue = q, .precision = 0.05}).overflow,
                     queues[q].overflow, 0.03);
    rig_free(&rig);
}

/* A backup of length x leaves a backlog x at a. Web traffic then reaches b at 8 for a time x / 10,
 * so b fills at 3 to 0.3 x and drains at 1. It is above z for 4/3 (0.3 x - z). Backups arrive at
 * the rate 1 / 18, and the integral of their tail from x on is 2 / sqrt(x). */
static void a_release_has_its_asymptotic_tail(void **state) {
    (void)state;
    struct rig rig = rig_release();
    for (int decades = 5; decades <= 11; decades += 6) {
        double level = pow(10, decades);
        assert_figure(
            probe_risk(
                &rig,
                (struct probe){.queue = 1, .level = level, .precision = 0.1, .analyzed = true})
                .tail,
            0.4 / 18 * 2 / sqrt(level / 0.3), 0);
    }
    const struct simulated_queue *queues = rig_run(
        &rig, (struct simulation_request){
                  .time = 3e5, .levels = &(struct buffer_size){4, false}, .level_count = 1});
    assert_agree(probe_risk(&rig, (struct probe){.queue = 1, .level = 4, .analyzed = true}).tail,
                 queues[1].tail[0].probability, 0.1);
    rig_free(&rig);
}

/* One session overloads a slightly, so a second reaches b only after a delay that has no bound.
 * Each unit of their overlap adds 12.4 - 7.5 x 1.64 = 0.1 to b, which takes a time of 1.64 to
 * arrive and about 0.05 to drain. A session that is on has been so for x with chance (shortest /
 * x)^beta / (1 + beta). */
static void sessions_meet_after_a_delay_upstream(void **state) {
    (void)state;
    struct rig rig = RIG(10, 7.5);
    ADD_CLASS(rig, "route", "a>b", "rate", "6.2", "load", "0.00062", "beta", "0.4", "duration",
              "1");
    ADD_CLASS(rig, "route", "a", "rate", "0.01", "load", "4", "beta", "inf", "duration", "1");
    double level = 1e6, long_sessions = 1e-4 * pow(0.4 / 1.4 / (level / 0.1), 0.4) / 1.4;
    for (uint64_t seed = 1; seed <= 3; seed++)
        assert_figure(
            probe_risk(&rig, (struct probe){.queue = 1, .level = level, .seed = seed}).tail,
            1.69 * long_sessions * long_sessions / 2, 0.02);
    struct figure fine =
        probe_risk(&rig, (struct probe){.queue = 1, .level = level, .precision = 0.1}).tail;
    /* The upper end reaches further, for the delays that are seldom drawn. */
    assert_true(fine.high - fine.value > 2 * (fine.value - fine.low) &&
                fine.high > 1.69 * long_sessions * long_sessions / 2);
    rig_free(&rig);
}

/* a draws a session of length D out to 10 D. b then fills at 0.5 and drains at 1.5, so it is above
 * z for (5 D - z) (1 / 0.5 + 1 / 1.5). */
static void a_queue_upstream_draws_an_overload_out(void **state) {
    (void)state;
    struct rig rig = RIG(2, 1.5);
    ADD_CLASS(rig, "route", "a>b", "rate", "20", "load", "0.002", "beta", "1.5", "duration", "1");
    double level = 1e6, long_sessions = 1e-4 * pow(1.5 / 2.5 / (level / 5), 1.5) / 2.5;
    for (uint64_t seed = 1; seed <= 3; seed++)
        assert_figure(
            probe_risk(&rig, (struct probe){.queue = 1, .level = level, .seed = seed}).tail,
            5 * long_sessions * (1 / 0.5 + 1 / 1.5), 0.02);
    rig_free(&rig);
}

/* a passes min(N, 2) of the N short sessions, 0.9 on average where 1 is offered. A long window at b
 * is thus overloaded by two long sessions of its own, and not by one. */
static void brief_losses_upstream_count_in_a_long_window(void **state) {
    (void)state;
    struct rig rig = RIG(2, 1.95);
    ADD_CLASS(rig, "route", "a>b", "rate", "1", "load", "1", "beta", "inf", "duration", "1");
    ADD_CLASS(rig, "route", "b", "rate", "1", "load", "0.001", "beta", "inf", "duration", "1e9");
    set_buffers(&rig, INFINITY);
    assert_figure(probe_risk(&rig, (struct probe){.queue = 1, .window = 1e5}).window,
                  gsl_cdf_poisson_Q(0, 0.001), 0);
    set_buffers(&rig, 1e-3);
    struct figure lossy =
        probe_risk(&rig, (struct probe){.queue = 1, .window = 1e5, .precision = 0.05}).window;
    assert_true(lossy.high < 0.2 * gsl_cdf_poisson_Q(0, 0.001) &&
                lossy.high > gsl_cdf_poisson_Q(1, 0.001));
    rig_free(&rig);
}

static void a_queue_behind_narrower_ones_never_overflows(void **state) {
    (void)state;
    struct rig rig = RIG(4, 100, 10, 6);
    ADD_CLASS(rig, "route", "a>b>c", "rate", "3", "load", "3", "beta", "0.5", "duration", "1");
    ADD_CLASS(rig, "route", "d>c", "rate", "3", "load", "3", "beta", "0.5", "duration", "1");
    set_buffers(&rig, 1);
    struct probed probed = probe_risk(&rig, (struct probe){.queue = 2, .level = 0.5, .window = 10});
    assert_true(probed.overflow.method == METHOD_EXACT && probed.overflow.high == 0 &&
                probed.tail.high == 0 && probed.window.high == 0);
    /* Once b can hold a backlog, it may release one at its own speed, so nothing is proved. */
    ADD_CLASS(rig, "route", "b", "rate", "1", "load", "1", "beta", "0.5", "duration", "1");
    probed = probe_risk(&rig, (struct probe){.queue = 2, .effort = 0.02, .min_probability = 1e-12});
    assert_true(probed.overflow.method == METHOD_QUICK &&
                probed.overflow.doubts == DOUBT_UNREACHED);
    assert_true(probed.overflow.low == 0 && probed.overflow.high > 0 && probed.overflow.high < 0.2);
    rig_free(&rig);
}

static void equal_cost_paths_share_a_class(void **state) {
    (void)state;
    struct rig rig = RIG(INFINITY, INFINITY);
    rig.model->links[0].capacity = 7.5;
    assert_succeeds(rig.ctx, buftail_model_add_link(rig.ctx, rig.model, "a", "b", 7.5, false));
    rig.model->links[0].buffer = rig.model->links[1].buffer = 1e-6;
    ADD_CLASS(rig, "source", "a", "target", "b", "rate", "1", "load", "4", "beta", "0.5",
              "duration", "1");
    struct probed probed = probe_risk(&rig, (struct probe){.queue = NONE, .precision = 0.1});
    assert_figure(probed.overflow, gsl_cdf_poisson_Q(7, 2), 0);
    assert_figure(probed.class_losses[0],
                  (2 * gsl_cdf_poisson_Q(6, 2) - 7.5 * gsl_cdf_poisson_Q(7, 2)) / 2, 0);
    rig_free(&rig);
}

static void threads_change_nothing_and_seeds_do(void **state) {
    (void)state;
    struct rig rig = rig_release();
    set_buffers(&rig, 2);
    struct probed one =
        probe_risk(&rig, (struct probe){.queue = 1, .precision = 0.08, .threads = 1});
    struct probed many =
        probe_risk(&rig, (struct probe){.queue = 1, .precision = 0.08, .threads = 5});
    assert_true(one.overflow.samples > 1000 && one.overflow.value == many.overflow.value &&
                one.loss_rate.high == many.loss_rate.high);
    assert_true(
        one.overflow.value !=
        probe_risk(&rig, (struct probe){.queue = 1, .precision = 0.08, .seed = 2}).overflow.value);
    rig_free(&rig);
}

static void limits_are_marked(void **state) {
    (void)state;
    struct rig rig = RIG(20.5);
    ADD_CLASS(rig, "route", "a", "rate", "1", "load", "4", "beta", "0.5", "duration", "1");
    set_buffers(&rig, 1e-6);
    double exact = gsl_cdf_poisson_Q(20, 4);
    struct figure hasty =
        probe_risk(&rig, (struct probe){.precision = 0.01, .effort = 1e-7}).overflow;
    assert_int_equal(hasty.doubts, DOUBT_IMPRECISE | DOUBT_FEW_WEIGHTS);
    assert_false(upper_end_holds(&hasty));
    assert_true(hasty.low < exact && exact < hasty.high);
    /* The bound shows the first without samples, and the second takes some. */
    struct figure screened = probe_risk(&rig, (struct probe){.min_probability = 1e-4}).overflow;
    assert_true(screened.method == METHOD_NEGLIGIBLE && screened.samples == 0 &&
                screened.high == 1e-4);
    struct figure sampled = probe_risk(&rig, (struct probe){.min_probability = 4 * exact}).overflow;
    assert_true(sampled.method == METHOD_NEGLIGIBLE && sampled.samples > 0);
    rig_free(&rig);
    /* Each of a million Pareto sources would have to be drawn. */
    rig = RIG(503000);
    ADD_CLASS(rig, "route", "a", "model", "onoff", "sources", "1000000", "rate", "1", "load", "5e5",
              "beta", "0.5", "duration", "1");
    set_buffers(&rig, 1e-6);
    struct figure quick = probe_risk(&rig, (struct probe){0}).overflow;
    exact = gsl_cdf_ugaussian_Q(6);
    assert_true(quick.method == METHOD_QUICK && quick.doubts == DOUBT_UNREACHED &&
                quick.high > exact);
    assert_true(quick.value > exact / 2 && quick.value < 2 * exact);
    rig_free(&rig);
}

/* A class through 30 busy queues, each with traffic of its own. */
static void too_many_feeders_are_owned_up_to(void **state) {
    enum { QUEUES = 30 };
    struct rig rig = rig_new(0, NULL);
    char route[4 * QUEUES] = "", name[8], previous[8];
    (void)state;
    for (int q = 0; q < QUEUES; q++) {
        snprintf(name, sizeof name, "q%d", q);
        snprintf(previous, sizeof previous, "q%d", q - 1);
        snprintf(route + strlen(route), sizeof route - strlen(route), "%s%s", q > 0 ? ">" : "",
                 name);
        assert_succeeds(rig.ctx, buftail_model_add_node(rig.ctx, rig.model, name, 8.5) &&
                                     (q == 0 || buftail_model_add_link(rig.ctx, rig.model, previous,
                                                                       name, INFINITY, true)));
        ADD_CLASS(rig, "route", name, "rate", "1", "load", "3", "beta", "0.5", "duration", "1");
    }
    ADD_CLASS(rig, "route", route, "rate", "1", "load", "3", "beta", "0.5", "duration", "1");
    set_buffers(&rig, 1e-3);
    struct figure figure =
        probe_risk(&rig, (struct probe){.queue = QUEUES - 1, .effort = 0.01}).overflow;
    assert_true(figure.doubts & DOUBT_FEEDERS_LEFT_OUT);
    assert_true(figure.high > 2 * figure.value && figure.low < figure.value / 2);
    rig_free(&rig);
}

static struct quick_estimate quick_at(struct rig *rig, int queue) {
    struct quick_workspace workspace = {0};
    struct quick_estimate estimate = NO_OVERFLOW;
    struct network *network = network_build(rig->ctx, rig->model, 0);
    struct network_loads *loads = network_loads_new(rig->ctx, network);
    assert_succeeds(rig->ctx, loads && quick_estimate_in_network(rig->ctx, &workspace, loads, queue,
                                                                 &estimate));
    quick_workspace_free(&workspace);
    network_loads_free(loads);
    network_free(network);
    return estimate;
}

static void assert_within(double value, double truth, double factor) {
    if (!(value < truth * factor && value > truth / factor))
        fail_msg("%g is not within a factor of %g of %g", value, factor, truth);
}

/* The counts include ties, and sessions that overflow the queue alone. */
static void the_quick_estimate_follows_poisson_tails(void **state) {
    static const struct {
        const char *load;
        double capacity;
    } cases[] = {{"0.001", 0.1}, {"0.01", 2},  {"0.3", 2.5}, {"6", 30},
                 {"50", 55.5},   {"100", 300}, {"7", 6}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = RIG(cases[i].capacity);
        ADD_CLASS(rig, "route", "a", "rate", "1", "load", cases[i].load, "beta", "0.5", "duration",
                  "100");
        set_buffers(&rig, 1e-6);
        double mean = rig.model->classes[0].load,
               full = gsl_cdf_poisson_Q((unsigned)cases[i].capacity, mean);
        double lost = mean * (full + gsl_ran_poisson_pdf((unsigned)cases[i].capacity, mean)) -
                      cases[i].capacity * full;
        assert_within(quick_at(&rig, 0).overflow, full, 1.3);
        assert_within(quick_at(&rig, 0).loss_fraction, lost / mean, 1.4);
        rig_free(&rig);
    }
}

static void the_quick_estimate_holds_a_feed_to_its_feeder(void **state) {
    (void)state;
    struct rig rig = RIG(20, 40);
    ADD_CLASS(rig, "route", "a>b", "rate", "1", "load", "18", "beta", "0.5", "duration", "100");
    ADD_CLASS(rig, "route", "b", "rate", "1", "load", "4", "beta", "0.5", "duration", "100");
    set_buffers(&rig, 1e-6);
    double truth = 0;
    for (unsigned through = 0; through < 100; through++)
        truth += gsl_ran_poisson_pdf(through, 18) *
                 gsl_cdf_poisson_Q(40 - (through < 20 ? through : 20), 4);
    assert_true(gsl_cdf_poisson_Q(40, 22) > 1e4 * truth);
    assert_within(quick_at(&rig, 1).overflow, truth, 10);
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sessions_meet_after_a_delay_upstream),
        cmocka_unit_test(a_queue_upstream_draws_an_overload_out),
        cmocka_unit_test(bursts_leave_a_queue_as_fluid),
        cmocka_unit_test(a_release_has_its_asymptotic_tail),
        cmocka_unit_test(brief_losses_upstream_count_in_a_long_window),
        cmocka_unit_test(a_queue_behind_narrower_ones_never_overflows),
        cmocka_unit_test(equal_cost_paths_share_a_class),
        cmocka_unit_test(threads_change_nothing_and_seeds_do),
        cmocka_unit_test(limits_are_marked),
        cmocka_unit_test(too_many_feeders_are_owned_up_to),
        cmocka_unit_test(the_quick_estimate_follows_poisson_tails),
        cmocka_unit_test(the_quick_estimate_holds_a_feed_to_its_feeder),
        cmocka_unit_test(random_networks_agree_with_simulation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
