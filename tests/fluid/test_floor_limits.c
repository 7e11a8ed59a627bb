/* The floors past their limits on routes, kinds of session, offers and list lengths. */
#include "fluid/floor/feeds.h"
#include "fluid/floor/session_sets.h"
#include "fluid/floor/tree.h"
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <gsl/gsl_randist.h>

enum { MOST_QUEUES = 60 };

/* Node queues in a line. The last is the victim. */
struct queue_line {
    buftail_context *ctx;
    buftail_model *model;
    char names[MOST_QUEUES][SMALL_NAME];
    int count, class_count;
};

struct line_floors {
    double plain, by_tree, by_sets;
    bool has_sets;
};

static void start_line(struct queue_line *line, int count, double capacity, double last_capacity) {
    *line = (struct queue_line){.ctx = buftail_context_new(), .count = count};
    line->model = buftail_model_new(line->ctx);
    for (int q = 0; q < count; q++) {
        snprintf(line->names[q], SMALL_NAME, "n%d", q);
        assert_succeeds(
            line->ctx,
            buftail_model_add_node(line->ctx, line->model, line->names[q],
                                   q + 1 < count ? capacity : last_capacity) &&
                (q == 0 || buftail_model_add_link(line->ctx, line->model, line->names[q - 1],
                                                  line->names[q], INFINITY, true)));
    }
}

static void add_class(struct queue_line *line, int first, int last, double rate, double beta) {
    char name[SMALL_NAME], route[MOST_QUEUES * SMALL_NAME];
    snprintf(name, sizeof name, "c%d", line->class_count++);
    for (int q = first, used = 0; q <= last; q++)
        used += snprintf(route + used, sizeof route - (size_t)used, "%s%s", q > first ? ">" : "",
                         line->names[q]);
    assert_succeeds(line->ctx,
                    buftail_model_add_class(line->ctx, line->model, name, route, rate, 0.01, beta));
}

static struct line_floors finish_line(struct queue_line *line) {
    buftail_context *ctx = line->ctx;
    struct network *network = network_build(ctx, line->model, 0);
    struct search_index *index = search_index_new(ctx, network);
    struct feeder_cache *feeders = feeder_cache_new(ctx, network);
    int victim = network_find_queue(ctx, network, line->names[line->count - 1]);
    double by_feeds[MOST_QUEUES];
    struct least_rates rates = {.index = index, .floors = by_feeds};
    struct route_sets *sets = NULL;
    struct suspect_sets suspects = {0};
    struct line_floors floors = {0};
    assert_succeeds(ctx, plain_exponent(ctx, index, victim, &floors.plain) &&
                             find_floors(ctx, index, by_feeds));
    double below = 1.5 * floors.plain;
    assert_succeeds(
        ctx, raise_floor_by_tree(ctx, &rates, feeders, victim, below, &floors.by_tree) &&
                 route_sets_new(ctx, index, feeders, victim,
                                least_rates_within(ctx, &rates, feeders, below), &sets) &&
                 (!sets ||
                  raise_floor_by_sets(ctx, (struct set_search_request){index, sets, below, 100000},
                                      &floors.by_sets, &suspects)));
    floors.has_sets = sets != NULL;
    suspect_sets_free(&suspects);
    route_sets_free(sets);
    least_rates_free(&rates);
    feeder_cache_free(feeders);
    search_index_free(index);
    network_free(network);
    buftail_model_free(line->model);
    buftail_context_free(ctx);
    return floors;
}

/* Dearer sessions are faster, so that none replaces another. A lone queue's exponent is its plain
 * knapsack. */
static void many_kinds_of_session_leave_a_true_floor(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    int near = 0;
    for (int round = 0; round < 60; round++) {
        struct queue_line line;
        start_line(&line, 1, 0, gsl_ran_flat(rng, 4, 30));
        for (int i = 0, count = round % 3 == 0 ? 5 : round % 3 == 1 ? 40 : 200; i < count; i++) {
            double beta = 0.2 + 0.001 * (double)gsl_rng_uniform_int(rng, 1500);
            add_class(&line, 0, 0, pow(beta, round % 2 ? 1.3 : 0.9), beta);
        }
        struct line_floors floors = finish_line(&line);
        assert_false(costs_less(floors.plain, floors.by_tree) ||
                     costs_less(floors.plain, floors.by_sets));
        near += floors.by_tree > 0.8 * floors.plain;
    }
    assert_true(near >= 20);
    gsl_rng_free(rng);
}

/* Sessions that enter at the last queue overload it at the cost of the plain knapsack. */
static void too_many_routes_or_queues_leave_the_tree_alone(void **state) {
    (void)state;
    static const struct {
        int queues, longest_route;
        bool fits;
    } cases[] = {{4, 4, true}, {12, 12, false}, {MOST_QUEUES, 2, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct queue_line line;
        start_line(&line, cases[i].queues, 10, 10);
        for (int first = 0; first < line.count; first++)
            for (int last = first; last < line.count && last < first + cases[i].longest_route;
                 last++)
                add_class(&line, first, last, 3, 0.5);
        struct line_floors floors = finish_line(&line);
        assert_int_equal(floors.has_sets, cases[i].fits);
        assert_true(floors.by_tree > 0 && floors.by_tree <= floors.plain &&
                    floors.by_sets <= floors.plain);
    }
}

/* Nothing throttles them, so four sessions from the far end overload the last queue. */
static void sessions_beyond_the_last_list_still_count(void **state) {
    (void)state;
    struct queue_line line;
    start_line(&line, MOST_QUEUES, 100, 10);
    add_class(&line, 0, MOST_QUEUES - 1, 3, 0.5);
    struct line_floors floors = finish_line(&line);
    assert_true(floors.plain == 2 && floors.by_tree <= 2 && floors.by_sets == 2);
}

/* The one cheap way to overload is the fastest of 141 kinds, or the slowest. The mean load is 1.41.
 */
static void a_kind_beyond_the_limit_is_not_forgotten(void **state) {
    (void)state;
    static const struct {
        double rate, beta, exponent;
    } cases[] = {{20, 0.9, 0.9}, {0.09, 0.01, 0.96}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct queue_line line;
        start_line(&line, 1, 0, 10);
        for (int k = 0; k < 140; k++)
            add_class(&line, 0, 0, 0.1 + 0.001 * k, 0.5 + 0.001 * k);
        add_class(&line, 0, 0, cases[i].rate, cases[i].beta);
        struct line_floors floors = finish_line(&line);
        assert_false(costs_less(cases[i].exponent, floors.by_tree) ||
                     costs_less(cases[i].exponent, floors.by_sets));
    }
}

/* Three of the four sources overload the queue, and neither class has that many. */
static void like_sources_of_two_classes_add_up(void **state) {
    (void)state;
    struct queue_line line;
    start_line(&line, 1, 0, 8);
    for (int i = 0; i < 2; i++)
        assert_succeeds(line.ctx,
                        buftail_model_add_class_fields(
                            line.ctx, line.model,
                            (const char *[]){"route", "n0", "model", "onoff", "sources", "2",
                                             "rate", "3", "load", "0.01", "beta", "0.5", NULL}));
    struct line_floors floors = finish_line(&line);
    assert_true(floors.plain == 1.5 && floors.by_tree == 1.5 && floors.by_sets == 1.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_kind_beyond_the_limit_is_not_forgotten),
        cmocka_unit_test(like_sources_of_two_classes_add_up),
        cmocka_unit_test(sessions_beyond_the_last_list_still_count),
        cmocka_unit_test(many_kinds_of_session_leave_a_true_floor),
        cmocka_unit_test(too_many_routes_or_queues_leave_the_tree_alone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
