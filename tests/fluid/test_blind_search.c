/* Each floor by itself against a blind search of schedules. The search finds how high a queue's
 * input can go; with the capacity set just below that, no floor may rule out the schedule. */
#include "fluid/floor/feeds.h"
#include "fluid/floor/session_sets.h"
#include "fluid/floor/tree.h"
#include "knapsack/costs.h"
#include "tests/fluid/sketch.h"
#include "tests/testing.h"

enum { NETWORKS = 500, TIMINGS = 12 };

/* A network in which some timing of these sessions just overloads the queue. */
struct tight_case {
    struct small_network small;
    int queue;
    struct timed_sessions items[SMALL_CLASSES];
    int count;
    double cost;
    bool needs_timing;
};

static double peak_of(const struct small_model *built, struct tight_case *tight) {
    struct schedule schedule = {tight->items, tight->count, 0};
    struct replay_request request = {.schedule = &schedule,
                                     .queue = built->queue[tight->queue],
                                     .via = built->queue[tight->queue],
                                     .effort = 0.001};
    struct replay replay;
    assert_succeeds(built->ctx, replay_run(built->ctx, built->network, request, &replay));
    double peak = replay.peak_input;
    replay_free(&replay);
    return peak;
}

/* Until it is first overloaded, a queue acts as if it had no limit. */
static bool make_tight(struct tight_case *tight, gsl_rng *rng) {
    tight->small.queues[tight->queue].capacity = 1e6;
    struct small_model built = small_model_build(&tight->small);
    struct schedule schedule = random_schedule(&tight->small, rng, tight->items);
    tight->count = schedule.count;
    tight->cost = schedule_cost(built.network, &schedule);
    for (int i = 0; i < tight->count; i++)
        tight->items[i] =
            (struct timed_sessions){tight->items[i].flow, tight->items[i].count, 0, INFINITY};
    double steady = peak_of(&built, tight), peak = steady;
    for (int round = 0; round < TIMINGS; round++) {
        for (int i = 0; i < tight->count; i++) {
            tight->items[i].start = gsl_rng_uniform(rng) < 0.5 ? 0 : gsl_rng_uniform(rng) * 1.2;
            tight->items[i].end = tight->items[i].start + (gsl_rng_uniform(rng) < 0.3 ? 9 : 1);
        }
        peak = fmax(peak, peak_of(&built, tight));
    }
    small_model_free(&built);
    tight->small.queues[tight->queue].capacity = peak * (1 - 1e-7);
    tight->needs_timing = peak > steady * (1 + 1e-6);
    return tight->count > 0;
}

struct floors {
    double by_feeds, by_tree, by_sets, by_hurried_sets;
};

static double floor_by_sets(buftail_context *ctx, struct set_search_request request) {
    struct suspect_sets suspects = {0};
    double floor = 0;
    assert_succeeds(ctx, !request.sets || raise_floor_by_sets(ctx, request, &floor, &suspects));
    suspect_sets_free(&suspects);
    return floor;
}

static struct floors floors_of(const struct tight_case *tight, double below) {
    struct small_model built = small_model_build(&tight->small);
    buftail_context *ctx = built.ctx;
    int queue = built.queue[tight->queue];
    struct search_index *index = search_index_new(ctx, built.network);
    struct feeder_cache *feeders = feeder_cache_new(ctx, built.network);
    double by_feeds[SMALL_QUEUES] = {0};
    struct least_rates rates = {.index = index, .floors = by_feeds};
    struct route_sets *sets = NULL;
    struct floors floors = {0};
    assert_succeeds(ctx,
                    find_floors(ctx, index, by_feeds) &&
                        raise_floor_by_tree(ctx, &rates, feeders, queue, below, &floors.by_tree) &&
                        route_sets_new(ctx, index, feeders, queue,
                                       least_rates_within(ctx, &rates, feeders, below), &sets));
    floors.by_feeds = by_feeds[queue];
    floors.by_sets = floor_by_sets(ctx, (struct set_search_request){index, sets, below, 100000});
    floors.by_hurried_sets =
        floor_by_sets(ctx, (struct set_search_request){index, sets, below, 1000});
    route_sets_free(sets);
    least_rates_free(&rates);
    feeder_cache_free(feeders);
    search_index_free(index);
    small_model_free(&built);
    return floors;
}

static void no_floor_rules_out_a_schedule_that_overloads(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    int timed = 0, met_by_tree = 0, met_by_sets = 0;
    for (unsigned long seed = 0; seed < test_rounds(NETWORKS); seed++) {
        struct small_network small = small_network_random(seed);
        for (int q = 0; q < small.queue_count; q++) {
            struct tight_case tight = {.small = small, .queue = q};
            if (!make_tight(&tight, rng))
                continue;
            double below = seed % 8 == 0 ? INFINITY : tight.cost * (seed % 2 ? 1.001 : 1.5);
            struct floors floors = floors_of(&tight, below);
            if (costs_less(tight.cost, fmax(fmax(floors.by_feeds, floors.by_tree),
                                            fmax(floors.by_sets, floors.by_hurried_sets)))) {
                small_network_print(&tight.small);
                fail_msg("%s is overloaded for %g, below the floors %g, %g, %g or %g",
                         small.queues[q].name, tight.cost, floors.by_feeds, floors.by_tree,
                         floors.by_sets, floors.by_hurried_sets);
            }
            timed += tight.needs_timing;
            met_by_tree += tight.needs_timing && costs_same(floors.by_tree, tight.cost);
            met_by_sets += tight.needs_timing && costs_same(floors.by_sets, tight.cost);
        }
    }
    print_message("%d cases need timing; the tree meets %d and the sets %d\n", timed, met_by_tree,
                  met_by_sets);
    assert_true(timed >= 500 && met_by_tree >= 5 && met_by_sets >= 15);
    gsl_rng_free(rng);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_floor_rules_out_a_schedule_that_overloads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
