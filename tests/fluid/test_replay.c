#include "tests/fluid/sketch.h"
#include "tests/fluid/slotted.h"
#include "tests/testing.h"

#include <stdlib.h>

static struct timed_sessions one_priming_session = {.flow = 0, .count = 1, .start = 0, .end = 1};
static const struct schedule PRIMING = {.items = &one_priming_session, .count = 1};

static void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.15g is not within %g of %.15g", value, tolerance, expected);
}

static double backlog_at(const struct replay *replay, double capacity, double time) {
    int i = replay->moment_count - 1;
    while (replay->moments[i].time > time)
        i--;
    struct moment last = replay->moments[i];
    return fmax(0, last.queue.backlog + (last.queue.input - capacity) * (time - last.time));
}

/* Queue 0 holds 1 at time 1, which takes 0.1 to leave and is gone at 1.2. In between, queue 1 gets
 * 8 and builds 0.3, which it works off at 5 - 4. */
static void a_release_follows_its_closed_form(void **state) {
    (void)state;
    struct small_network small = sketch_release(5);
    struct small_model built = small_model_build(&small);
    struct replay replay = small_replay(&built, &PRIMING, 1);
    const double expected[][3] = {{0, 0, 40.0 / 11}, {1.1, 0, 8}, {1.2, 0.3, 4}, {1.5, 0, 4}};
    assert_true(replay.complete && replay.overloaded);
    assert_int_equal(replay.moment_count, COUNT_OF(expected));
    for (int i = 0; i < replay.moment_count; i++) {
        assert_near(replay.moments[i].time, expected[i][0], 1e-12);
        assert_near(replay.moments[i].queue.backlog, expected[i][1], 1e-12);
        assert_near(replay.moments[i].queue.input, expected[i][2], 1e-12);
    }
    assert_near(replay.overload_start, 1.1, 1e-12);
    assert_near(replay.overload_end, 1.2, 1e-12);
    replay_free(&replay);
    small_model_free(&built);
}

static bool is_overloaded(const struct small_network *small, const struct schedule *schedule,
                          int queue) {
    struct small_model built = small_model_build(small);
    struct replay replay = small_replay(&built, schedule, queue);
    bool overloaded = replay.overloaded;
    replay_free(&replay);
    small_model_free(&built);
    return overloaded;
}

static void a_tie_is_no_overload(void **state) {
    (void)state;
    struct small_network tied = sketch_release(8), tighter = sketch_release(8 - 1e-7);
    assert_false(is_overloaded(&tied, &PRIMING, 1));
    assert_true(is_overloaded(&tighter, &PRIMING, 1));
}

/* 0.1 + 0.2 ends a rounding error after 0.3 starts. */
static void an_overlap_by_rounding_is_no_overload(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 0});
    sketch_class(&small, "0", 6, 1, 0.5);
    struct timed_sessions items[] = {{0, 1, 0, 0.1 + 0.2}, {0, 1, 0.3, 1}};
    struct schedule schedule = {.items = items, .count = 2};
    assert_false(is_overloaded(&small, &schedule, 0));
    items[0].end = 0.3001;
    assert_true(is_overloaded(&small, &schedule, 0));
}

static void an_unstable_queue_throttles_for_ever(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){4, 3.5, 0});
    sketch_class(&small, "0", 1, 1, 0.5);
    sketch_class(&small, "01", 1, 4, 0.5);
    const struct schedule none = {0};
    assert_true(is_overloaded(&small, &none, 0));
    assert_false(is_overloaded(&small, &none, 1));
}

static void compare_with_slots(const struct small_network *small, const struct schedule *schedule,
                               int queue, const struct replay *replay) {
    enum { SLOTS = 8000, SAMPLES = 40 };
    const double horizon = 4, capacity = small->queues[queue].capacity;
    double *backlogs = slotted_backlogs(small, schedule, queue, horizon, SLOTS);
    double known_until =
        replay->complete ? horizon : replay->moments[replay->moment_count - 1].time;
    for (int slot = SLOTS / SAMPLES; slot <= SLOTS; slot += SLOTS / SAMPLES) {
        double time = horizon * slot / SLOTS;
        if (time <= known_until)
            assert_near(backlog_at(replay, capacity, time), backlogs[slot - 1],
                        20 * horizon / SLOTS * fmax(capacity, replay->peak_input));
    }
    free(backlogs);
}

static void random_schedules_agree_with_time_slots(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    int cyclic_overloads = 0;
    for (unsigned long seed = 0; seed < test_rounds(300); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_model built = small_model_build(&small);
        struct timed_sessions items[SMALL_CLASSES];
        struct schedule schedule = random_schedule(&small, rng, items);
        int queue = (int)gsl_rng_uniform_int(rng, (unsigned long)small.queue_count);
        struct replay replay = small_replay(&built, &schedule, queue);
        compare_with_slots(&small, &schedule, queue, &replay);
        cyclic_overloads += replay.overloaded && small_network_is_cyclic(&small);
        replay_free(&replay);
        small_model_free(&built);
    }
    assert_true(cyclic_overloads >= 20);
    gsl_rng_free(rng);
}

/* Two unstable queues that feed each other pass every change back and forth without end. */
static void an_endless_cascade_stops_at_the_work_limit(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){5, 5, 0});
    sketch_class(&small, "01", 6, 4, 0.5);
    sketch_class(&small, "10", 1, 4, 0.5);
    struct small_model built = small_model_build(&small);
    struct replay_request request = {
        .schedule = &PRIMING, .queue = built.queue[1], .via = built.queue[0], .effort = 1e-9};
    struct replay replay;
    assert_succeeds(built.ctx, replay_run(built.ctx, built.network, request, &replay));
    assert_false(replay.complete);
    compare_with_slots(&small, &PRIMING, 1, &replay);
    replay_free(&replay);
    small_model_free(&built);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_release_follows_its_closed_form),
        cmocka_unit_test(a_tie_is_no_overload),
        cmocka_unit_test(an_overlap_by_rounding_is_no_overload),
        cmocka_unit_test(an_unstable_queue_throttles_for_ever),
        cmocka_unit_test(random_schedules_agree_with_time_slots),
        cmocka_unit_test(an_endless_cascade_stops_at_the_work_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
