/* The simulator on networks: order of service, conservation and repeatability. */
#include "fluid/simulation/fifo.h"
#include "tests/fluid/simulation/rig.h"
#include "tests/reference/reference.h"

/* Two streams arrive one after the other, each for 1000 steps at three times the service. */
static void merged_parcels_keep_the_order_within_their_bound(void **state) {
    (void)state;
    enum { ROOM = 32, STEPS = 1000 };
    double flows[4] = {0}, parcels[ROOM * 3];
    struct fifo fifo = {.service = 1,
                        .buffer = INFINITY,
                        .width = 2,
                        .input = flows,
                        .next = (const int[]){2, 3},
                        .outputs = flows,
                        .parcels = parcels,
                        .room = ROOM};
    double largest_parcel = 4.0 * (4 * STEPS) / ROOM;
    for (int step = 1; step <= 6 * STEPS; step++) {
        if (step <= 2 * STEPS)
            flows[step > STEPS] = 3;
        assert_true(fifo_step(&fifo) == 0);
        assert_in_range(fifo.count, 0, ROOM);
        assert_true(fabs(flows[2] + flows[3] - step) < 1e-8);
        assert_true(fabs(flows[2] - fmin(step, 3 * STEPS)) <= largest_parcel / 4);
    }
    assert_true(fifo.backlog == 0 && fabs(flows[2] - 3 * STEPS) < 1e-8);
}

static void assert_conserved(struct fluid_balance fluid) {
    assert_true(fabs(fluid.delivered + fluid.lost + fluid.left - fluid.offered) <=
                1e-9 * fluid.offered);
}

static void random_networks_conserve_fluid(void **state) {
    (void)state;
    int cyclic = 0, lossy = 0;
    for (unsigned long seed = 0; seed < test_rounds(60); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_model built = small_model_build(&small);
        for (int c = 0; c < built.model->class_count; c++)
            built.model->classes[c].duration = 1 + c;
        for (int q = 0; q < built.network->queue_count; q++)
            if ((seed + (unsigned long)q) % 3 == 0)
                built.network->queues[q].buffer = q;
        struct simulation *simulation = simulation_run(
            built.ctx, built.network,
            (struct simulation_request){.time = 600, .step = 0.1, .seed = seed, .replications = 2});
        assert_succeeds(built.ctx, simulation);
        assert_conserved(simulation->fluid);
        cyclic += small_network_is_cyclic(&small);
        lossy += simulation->fluid.lost > 0;
        simulation_free(simulation);
        small_model_free(&built);
    }
    assert_true(cyclic > 5 && lossy > 5);
}

/* Thin sessions overload both queues of a cycle. By symmetry, A = 8 + 8 x 10 / A at each. */
static void overloaded_cycle_settles_at_the_fixed_point(void **state) {
    (void)state;
    struct rig rig = RIG(10, 10);
    ADD_CLASS(rig, "route", "a>b", "rate", "0.1", "load", "8", "beta", "inf", "duration", "1");
    ADD_CLASS(rig, "route", "b>a", "rate", "0.1", "load", "8", "beta", "inf", "duration", "1");
    const struct simulated_queue *queues =
        rig_run(&rig, (struct simulation_request){.time = 4000, .replications = 2});
    assert_true(fabs(queues[0].input_rate - (4 + sqrt(96))) < 0.1);
    assert_true(fabs(queues[1].input_rate - (4 + sqrt(96))) < 0.1);
    assert_conserved(rig.simulation->fluid);
    rig_free(&rig);
}

/* No backup reaches b, yet b passes a high level only where the backups can fill a. */
static void released_backlog_floods_the_next_queue(void **state) {
    (void)state;
    struct rig rig = rig_release();
    struct simulation_request request = {
        .time = 4e5, .step = 0.25, .levels = &(struct buffer_size){.amount = 50}, .level_count = 1};
    assert_true(rig_run(&rig, request)[1].tail[0].probability.events >= 5);
    rig.model->nodes[0].capacity = 1000;
    assert_true(rig_run(&rig, request)[1].tail[0].probability.events <= 1);
    rig_free(&rig);
}

static double fingerprint(struct rig *rig, uint64_t seed, int threads) {
    const struct simulated_queue *queues =
        rig_run(rig, (struct simulation_request){.time = 1e4, .seed = seed, .threads = threads});
    double sum = queues[1].input_rate + queues[1].largest_backlog;
    for (int i = 0; i < queues[1].level_count; i++)
        sum += queues[1].tail[i].probability.value + queues[1].tail[i].probability.high;
    return sum;
}

static void only_the_seed_changes_the_result(void **state) {
    (void)state;
    struct rig rig = rig_release();
    double first = fingerprint(&rig, 0, 1);
    assert_true(fingerprint(&rig, 0, 2) == first && fingerprint(&rig, 0, 5) == first);
    /* GSL's generator would take these two for 0. */
    assert_true(fingerprint(&rig, 4357, 1) != first);
    assert_true(fingerprint(&rig, UINT64_C(1) << 32, 1) != first);
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merged_parcels_keep_the_order_within_their_bound),
        cmocka_unit_test(random_networks_conserve_fluid),
        cmocka_unit_test(overloaded_cycle_settles_at_the_fixed_point),
        cmocka_unit_test(released_backlog_floods_the_next_queue),
        cmocka_unit_test(only_the_seed_changes_the_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
