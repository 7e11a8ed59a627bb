/* Loads far above the capacity, against the conservation of fluid: all but C is lost. */
#include "risk/quick/feeds.h"
#include "sources/overlaps.h"
#include "tests/risk/probe.h"

static const char *const HUGE_LOADS[] = {"1e12", "1e15", "1e22", "1e30", "1e100"};

enum { SESSIONS, LIGHT_SESSIONS, BURSTS, ON_OFF, KINDS };

/* The first queue has 1e10. All buffers hold 5e8. */
static void add_load(struct rig *rig, const char *route, int kind, const char *load) {
    if (kind == BURSTS)
        ADD_CLASS(*rig, "route", route, "model", "bursts", "burst", "8e7", "load", load, "beta",
                  "0.5");
    else if (kind == ON_OFF)
        ADD_CLASS(*rig, "route", route, "model", "onoff", "sources", "1000", "rate",
                  format_exact(strtod(load, NULL) / 500).text, "load", load, "beta", "0.5",
                  "duration", "10");
    else
        ADD_CLASS(*rig, "route", route, "rate", "1e9", "load", load, "beta",
                  kind == SESSIONS ? "0.5" : "inf", "duration", "10");
    set_buffers(rig, 5e8);
}

static void assert_holds(struct figure figure, double truth) {
    assert_true(figure.low <= figure.value && figure.value <= figure.high);
    if (figure.low > truth * (1 + 1e-9) || figure.high < truth * (1 - 1e-9))
        fail_msg("%g is not within %g..%g", truth, figure.low, figure.high);
}

static void a_huge_load_overflows_always_and_loses_all_but_the_capacity(void **state) {
    (void)state;
    for (int kind = 0; kind < KINDS; kind++)
        for (size_t i = 0; i < COUNT_OF(HUGE_LOADS); i++) {
            struct rig rig = RIG(1e10);
            double load = strtod(HUGE_LOADS[i], NULL);
            add_load(&rig, "a", kind, HUGE_LOADS[i]);
            struct probed probed = probe_risk(
                &rig, (struct probe){.level = 1e8, .window = 3600, .min_probability = 1e-12});
            assert_true(probed.overflow.low > 0.85 && probed.overflow.high == 1);
            assert_true(probed.tail.value == 1 && probed.window.value == 1);
            assert_holds(probed.loss_rate, load - 1e10);
            assert_true(probed.loss_rate.high <= load * (1 + 1e-12));
            assert_true(probed.loss_rate.low >= (load - 1e10) * (1 - 1e-12));
            assert_holds(probed.class_losses[0], 1 - 1e10 / load);
            assert_true(probed.class_losses[0].low > 0.5 && probed.class_losses[0].high <= 1);
            rig_free(&rig);
        }
}

/* With sessions of 1e11, the queue is idle while none is on. */
static void an_overload_by_few_sessions_is_not_certain(void **state) {
    (void)state;
    struct rig rig = RIG(1e10);
    ADD_CLASS(rig, "route", "a", "rate", "1e11", "load", "1e11", "beta", "inf", "duration", "100");
    set_buffers(&rig, 1e3);
    for (uint64_t seed = 1; seed <= 10; seed++) {
        struct probed probed = probe_risk(&rig, (struct probe){.seed = seed});
        assert_figure(probed.overflow, -expm1(-1), 0);
        assert_true(probed.loss_rate.low >= 9e10 && probed.loss_rate.high <= 1e11);
    }
    rig_free(&rig);
}

/* Sessions are on for a share load / rate of the time, and lose all but 1e10 of their rate. */
static void a_loss_that_must_happen_is_never_negligible(void **state) {
    (void)state;
    static const char *const rates[] = {"1e14", "1e22", "1e30"}, *const loads[] = {"5e9", "2e10"};
    for (int i = 0; i < 6; i++) {
        struct rig rig = RIG(1e10);
        double truth = strtod(loads[i % 2], NULL) * (1 - 1e10 / strtod(rates[i / 2], NULL));
        ADD_CLASS(rig, "route", "a", "rate", rates[i / 2], "load", loads[i % 2], "beta", "inf",
                  "duration", "10");
        set_buffers(&rig, 5e8);
        struct figure loss =
            probe_risk(&rig, (struct probe){.effort = 0.02, .min_probability = 0.1}).loss_rate;
        assert_int_not_equal(loss.method, METHOD_NEGLIGIBLE);
        assert_true(loss.low >= 0.999 * truth);
        assert_holds(loss, truth);
        rig_free(&rig);
    }
}

/* Each burst brings min(size, cap), whose mean is m (1 - exp(-cap / m)). */
static void a_tiny_cap_is_not_lost_in_rounding(void **state) {
    (void)state;
    struct overlaps overlaps = {.law = law_random(10, INFINITY), .length = 3, .bursts = true};
    for (int decades = 0; decades <= 30; decades += 3) {
        double cap = pow(10, -decades);
        assert_true(fabs(capped_overlap_sum(&overlaps, cap) / (-30 * expm1(-cap / 10)) - 1) < 1e-6);
    }
}

/* The feeder sends 1e10 without a pause, to a queue that sends half of that. */
static void the_next_queue_gets_the_capacity_of_the_first(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(HUGE_LOADS); i++) {
        struct rig rig = RIG(1e10, 5e9);
        add_load(&rig, "a>b", SESSIONS, HUGE_LOADS[i]);
        struct probed probed = probe_risk(
            &rig,
            (struct probe){.queue = 1, .window = 3600, .effort = 0.02, .min_probability = 1e-12});
        assert_holds(probed.overflow, 1);
        assert_holds(probed.window, 1);
        assert_holds(probed.loss_rate, 5e9);
        assert_true(probed.overflow.low > 0.85 || strtod(HUGE_LOADS[i], NULL) > 1e30);
        rig_free(&rig);
    }
}

static void the_quick_estimate_does_not_fall_as_the_load_grows(void **state) {
    (void)state;
    struct quick_workspace workspace = {0};
    for (int kind = 0; kind < KINDS; kind++)
        for (size_t i = 0; i < COUNT_OF(HUGE_LOADS); i++) {
            struct rig rig = RIG(1e10);
            add_load(&rig, "a", kind, HUGE_LOADS[i]);
            struct multiplexer mux = {rig.model->classes, 1, 1e10};
            struct quick_estimate quick;
            assert_true(quick_estimate(rig.ctx, &workspace, &mux, 5e8, &quick));
            if (!(quick.overflow > 0.9 && quick.loss_fraction > 0.98 && quick.loss_fraction <= 1))
                fail_msg("kind %d at %s: %g and %g", kind, HUGE_LOADS[i], quick.overflow,
                         quick.loss_fraction);
            rig_free(&rig);
        }
    quick_workspace_free(&workspace);
}

static void a_simulated_queue_passes_on_its_capacity_of_a_huge_load(void **state) {
    (void)state;
    struct rig rig = RIG(2, 1);
    ADD_CLASS(rig, "route", "a>b", "rate", "1e28", "load", "1e30", "beta", "inf", "duration", "1");
    set_buffers(&rig, 1);
    const struct simulated_queue *queues = rig_run(&rig, (struct simulation_request){.time = 1600});
    assert_true(simulated_loss_fraction(&queues[0]) <= 1 + 1e-12);
    assert_true(fabs(queues[1].input_rate - 2) < 1e-6);
    assert_true(fabs(queues[1].loss_rate.value - 1) < 1e-6);
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_huge_load_overflows_always_and_loses_all_but_the_capacity),
        cmocka_unit_test(an_overload_by_few_sessions_is_not_certain),
        cmocka_unit_test(a_loss_that_must_happen_is_never_negligible),
        cmocka_unit_test(a_tiny_cap_is_not_lost_in_rounding),
        cmocka_unit_test(the_next_queue_gets_the_capacity_of_the_first),
        cmocka_unit_test(the_quick_estimate_does_not_fall_as_the_load_grows),
        cmocka_unit_test(a_simulated_queue_passes_on_its_capacity_of_a_huge_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
