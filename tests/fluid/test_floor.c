#include "evaluate/exponents/analysis.h"
#include "fluid/floor/feeds.h"
#include "tests/fluid/sketch.h"
#include "tests/testing.h"

static void find_small_floors(const struct small_network *small, const struct small_model *built,
                              double *floors) {
    double found[SMALL_QUEUES];
    struct search_index *index = search_index_new(built->ctx, built->network);
    assert_succeeds(built->ctx, index && find_floors(built->ctx, index, found));
    search_index_free(index);
    for (int q = 0; q < small->queue_count; q++)
        floors[q] = found[built->queue[q]];
}

static double floor_of(const struct small_network *small, int queue) {
    struct small_model built = small_model_build(small);
    double floors[SMALL_QUEUES] = {0};
    find_small_floors(small, &built, floors);
    small_model_free(&built);
    return floors[queue];
}

static void a_queue_as_fast_as_its_feeders_never_queues(void **state) {
    (void)state;
    struct small_network fast = sketch_release(10), slow = sketch_release(9.9);
    assert_true(isinf(floor_of(&fast, 1)));
    assert_true(floor_of(&slow, 1) == 0.5);
}

/* With the feeder flat out at 10, it still takes three local sessions to pass 16 - 1. */
static void a_feeder_adds_no_more_than_its_capacity(void **state) {
    (void)state;
    struct small_network small = sketch_release(16);
    sketch_class(&small, "1", 2, 1, 0.7);
    assert_true(costs_same(floor_of(&small, 1), 3 * 0.7));
}

/* Queue 1 shields queue 2 from the cheap backlog at queue 0, since it never queues itself. */
static void a_backlog_counts_only_along_routes(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 100, 4, 0});
    sketch_class(&small, "01", 6, 5, 0.5);
    sketch_class(&small, "12", 1, 1, 0.9);
    assert_true(costs_same(floor_of(&small, 2), 4 * 0.9));
}

static void no_cheaper_schedule_builds_a_backlog(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    int replays = 0;
    for (unsigned long seed = 0; seed < test_rounds(500); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_model built = small_model_build(&small);
        double floors[SMALL_QUEUES] = {0};
        find_small_floors(&small, &built, floors);
        for (int round = 0; round < 20 * small.queue_count; round++) {
            int queue = round % small.queue_count;
            struct timed_sessions items[SMALL_CLASSES];
            struct schedule schedule = random_schedule(&small, rng, items);
            if (!costs_less(schedule_cost(built.network, &schedule), floors[queue]))
                continue;
            struct replay replay = small_replay(&built, &schedule, queue);
            if (replay.overloaded)
                small_network_print(&small);
            assert_false(replay.overloaded);
            replay_free(&replay);
            replays++;
        }
        small_model_free(&built);
    }
    assert_true(replays >= 10000);
    gsl_rng_free(rng);
}

static void no_floor_is_below_the_least_plain_knapsack(void **state) {
    (void)state;
    for (unsigned long seed = 0; seed < test_rounds(100); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_model built = small_model_build(&small);
        struct reference_answer answer = reference_search(&small, 200);
        double floors[SMALL_QUEUES] = {0}, least = answer.budget;
        find_small_floors(&small, &built, floors);
        for (int q = 0; q < small.queue_count; q++)
            least = fmin(least, answer.queues[q].kappa0);
        for (int q = 0; q < small.queue_count; q++) {
            assert_false(costs_less(floors[q], least));
            assert_false(costs_less(answer.queues[q].kappa, floors[q]));
        }
        small_model_free(&built);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_queue_as_fast_as_its_feeders_never_queues),
        cmocka_unit_test(a_feeder_adds_no_more_than_its_capacity),
        cmocka_unit_test(a_backlog_counts_only_along_routes),
        cmocka_unit_test(no_cheaper_schedule_builds_a_backlog),
        cmocka_unit_test(no_floor_is_below_the_least_plain_knapsack)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
