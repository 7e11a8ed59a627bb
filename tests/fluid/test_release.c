#include "tests/fluid/sketch.h"
#include "tests/fluid/slotted.h"
#include "tests/reference/small_analysis.h"
#include "tests/testing.h"

#include <stdlib.h>

static const struct queue_result *result_of(const struct small_analysis *run, int queue) {
    return &run->analysis->queues[run->built.queue[queue]];
}

/* The least effort leaves only the tree of routes; the default adds the other searches. */
static const double TREE_ALONE = 1e-7;

static void assert_release(const struct small_network *small, double effort, int queue, int via,
                           double cost) {
    struct small_analysis run = small_analysis_run(small, effort);
    const struct queue_result *result = result_of(&run, queue);
    assert_of_queue(&run, queue, costs_same(result->release.kappa, cost));
    assert_of_queue(&run, queue, result->tail_exponent == result->release.kappa);
    assert_int_equal(result->release.via, run.built.queue[via]);
    small_analysis_free(&run);
}

static void kappa_stays_as_the_theorem_has_it(void **state) {
    (void)state;
    struct small_network small = sketch_release(5);
    struct small_analysis run = small_analysis_run(&small, 1);
    const struct queue_result *second = result_of(&run, 1);
    assert_true(second->overload.kappa == 4.5 && second->overload.sessions[0].count == 3);
    assert_true(second->tail_exponent == 0.5 && second->floor == 0.5);
    assert_true(fabs(second->release.peak_input - 8) < 1e-12);
    assert_false(release_found(&result_of(&run, 0)->release));
    small_analysis_free(&run);
}

/* The drain brings 8 through three roomy queues, and one local session adds 2 to pass 1 + 9.5. */
static void a_distant_drain_is_topped_up(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 50, 50, 50, 10.5, 0});
    sketch_class(&small, "0", 6, 1, 0.5);
    sketch_class(&small, "01234", 0.4, 4, INFINITY);
    sketch_class(&small, "4", 2, 1, 0.7);
    assert_release(&small, TREE_ALONE, 4, 0, 0.5 + 0.7);
}

/* The queues drain at 8 and 6, which overload 13 only together. They fill at different speeds. */
static void two_drains_are_timed_to_meet(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 10, 13, 0});
    sketch_class(&small, "0", 6, 1, 0.5);
    sketch_class(&small, "1", 40, 2, 0.3);
    sketch_class(&small, "02", 1, 4, INFINITY);
    sketch_class(&small, "12", 1, 3, INFINITY);
    assert_release(&small, TREE_ALONE, 2, 0, 0.5 + 0.3);
}

/* No route leads from queue 0 to queue 2, but its drain primes queue 1, which then sends 7 x 2/6.
 */
static void a_drain_primes_a_second_queue(void **state) {
    (void)state;
    struct small_network small = sketch_release(7);
    small_queue_place(&small.queues[small.queue_count++], small.node_count++, NONE);
    small.queues[2].capacity = 2.2;
    sketch_class(&small, "12", 1, 2, INFINITY);
    assert_release(&small, 1, 2, 0, 0.5);
}

/* Time slots must see the backlog that the replay promises, unless it is too small for them. */
static bool check_with_slots(const struct small_analysis *run, int queue) {
    enum { SLOTS = 10000 };
    const struct schedule *schedule = &result_of(run, queue)->release.schedule;
    struct replay replay = small_replay(&run->built, schedule, queue);
    assert_of_queue(run, queue, replay.overloaded);
    double horizon = replay.overload_end, promised = 0, seen = 0;
    for (int i = 0; i < replay.moment_count && replay.moments[i].time <= horizon; i++)
        promised = fmax(promised, replay.moments[i].queue.backlog);
    bool visible = promised > 50 * horizon / SLOTS * replay.peak_input;
    replay_free(&replay);
    if (!visible)
        return false;
    double *backlogs = slotted_backlogs(run->small, schedule, queue, horizon, SLOTS);
    for (int slot = 0; slot < SLOTS; slot++)
        seen = fmax(seen, backlogs[slot]);
    free(backlogs);
    assert_of_queue(run, queue, seen > promised / 2);
    return true;
}

static void check_schedule(const struct small_analysis *run, int queue) {
    const struct release *release = &result_of(run, queue)->release;
    int64_t counts[SMALL_CLASSES] = {0};
    for (int i = 0; i < release->schedule.count; i++) {
        struct timed_sessions timed = release->schedule.items[i];
        int sources = run->small->classes[timed.flow].sources;
        counts[timed.flow] += timed.count;
        assert_of_queue(run, queue, timed.count > 0 && (!sources || counts[timed.flow] <= sources));
        assert_of_queue(run, queue, 0 <= timed.start && timed.start < timed.end);
        assert_of_queue(run, queue, isfinite(timed.end));
    }
    assert_of_queue(run, queue, costs_same(release->kappa, reference_cost(run->small, counts)));
    assert_of_queue(run, queue, costs_less(release->kappa, small_overload(run, queue)->kappa));
}

static void every_reported_schedule_replays(void **state) {
    (void)state;
    int seen_in_slots = 0;
    for (unsigned long seed = 0; seed < test_rounds(160); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        for (int q = 0; q < small.queue_count; q++) {
            const struct queue_result *result = result_of(&run, q);
            assert_of_queue(&run, q, result->floor <= result->tail_exponent);
            assert_of_queue(&run, q, result->tail_exponent <= result->overload.kappa);
            if (!release_found(&result->release))
                continue;
            check_schedule(&run, q);
            seen_in_slots += check_with_slots(&run, q);
        }
        small_analysis_free(&run);
    }
    assert_true(seen_in_slots >= 15);
}

static struct small_network reversed_in_other_units(const struct small_network *small) {
    struct small_network other = *small;
    for (int q = 0; q < small->queue_count; q++)
        other.queues[q].capacity *= 1e9;
    for (int n = 0; n < small->class_count; n++) {
        other.classes[n] = small->classes[small->class_count - 1 - n];
        other.classes[n].rate *= 1e9;
        other.classes[n].load *= 1e9;
    }
    return other;
}

/* Ties can send the local search another way, so an exponent that is not proved may differ. */
static void units_and_order_do_not_matter(void **state) {
    (void)state;
    int differences = 0;
    for (unsigned long seed = 0; seed < test_rounds(50); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_network other = reversed_in_other_units(&small);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        struct small_analysis rerun = small_analysis_run(&other, QUICK_EFFORT);
        for (int q = 0; q < small.queue_count; q++) {
            const struct queue_result *one = result_of(&run, q), *two = result_of(&rerun, q);
            differences += !costs_same(one->release.kappa, two->release.kappa);
            assert_of_queue(
                &run, q, (one->floor == one->tail_exponent) == (two->floor == two->tail_exponent));
            assert_of_queue(&run, q, costs_same(one->floor, two->floor));
        }
        small_analysis_free(&run);
        small_analysis_free(&rerun);
    }
    assert_true((unsigned long)differences <= test_rounds(3));
}

static double exponent_alone(const struct small_analysis *run, int queue, double cutoff) {
    bool wanted[SMALL_QUEUES] = {false};
    double cutoffs[SMALL_QUEUES];
    int q = run->built.queue[queue];
    wanted[q] = true;
    cutoffs[q] = cutoff;
    struct analysis *alone = analysis_run(
        run->built.ctx, run->built.network,
        (struct analysis_request){
            .wanted = wanted, .cutoffs = cutoffs, .effort = QUICK_EFFORT, .threads = 1});
    assert_succeeds(run->built.ctx, alone);
    double exponent = alone->queues[q].tail_exponent;
    analysis_free(alone);
    return exponent;
}

static void other_queues_and_a_higher_cutoff_do_not_matter(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(50); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        for (int q = 0; q < small.queue_count; q++) {
            double exponent = result_of(&run, q)->tail_exponent;
            if (!release_found(&result_of(&run, q)->release))
                continue;
            assert_of_queue(&run, q, exponent_alone(&run, q, INFINITY) == exponent);
            assert_of_queue(&run, q, exponent_alone(&run, q, exponent + 0.01) <= exponent);
        }
        small_analysis_free(&run);
    }
}

static void most_floors_meet_the_exponent(void **state) {
    (void)state;
    int queues = 0, proved = 0;
    for (unsigned long seed = 1000; seed < 1000 + test_rounds(200); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        for (int q = 0; q < small.queue_count; q++, queues++)
            proved += result_of(&run, q)->floor == result_of(&run, q)->tail_exponent;
        small_analysis_free(&run);
    }
    print_message("the floor meets the exponent at %d of %d queues\n", proved, queues);
    assert_true(proved >= 0.9 * queues);
}

static void threads_do_not_matter(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(50); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_analysis run = small_analysis_run(&small, QUICK_EFFORT);
        struct analysis *parallel =
            analysis_run(run.built.ctx, run.built.network,
                         (struct analysis_request){.effort = QUICK_EFFORT, .threads = 3});
        assert_succeeds(run.built.ctx, parallel);
        for (int q = 0; q < small.queue_count; q++) {
            struct release one = result_of(&run, q)->release;
            struct release two = parallel->queues[run.built.queue[q]].release;
            assert_of_queue(&run, q, one.kappa == two.kappa && one.peak_input == two.peak_input);
        }
        analysis_free(parallel);
        small_analysis_free(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kappa_stays_as_the_theorem_has_it),
        cmocka_unit_test(a_distant_drain_is_topped_up),
        cmocka_unit_test(two_drains_are_timed_to_meet),
        cmocka_unit_test(a_drain_primes_a_second_queue),
        cmocka_unit_test(every_reported_schedule_replays),
        cmocka_unit_test(most_floors_meet_the_exponent),
        cmocka_unit_test(threads_do_not_matter),
        cmocka_unit_test(units_and_order_do_not_matter),
        cmocka_unit_test(other_queues_and_a_higher_cutoff_do_not_matter)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
