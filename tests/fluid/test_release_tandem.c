/* Two queues in a row, against the closed form by enumeration. */
#include "fluid/search/release_search.h"
#include "tests/fluid/sketch.h"
#include "tests/reference/small_analysis.h"
#include "tests/testing.h"

#include <stdlib.h>

/* The enumeration covers every cost up to this. */
static const double BUDGET = 7;

static double draw(gsl_rng *rng, double least, double most, double grain) {
    return fmax(1, round(least * pow(most / least, gsl_rng_uniform(rng)) / grain)) * grain;
}

static struct small_network random_tandem(gsl_rng *rng, unsigned long seed) {
    static const char *const routes[] = {"01", "0", "1"};
    struct small_network small = sketch_queues((const double[]){1, 1, 0});
    double grain = seed % 2 ? 0.5 : 0.001, loads[2] = {0, 0};
    small.seed = seed;
    for (int n = 0, count = 2 + (int)gsl_rng_uniform_int(rng, 4); n < count; n++) {
        const char *route = routes[n < 2 ? (unsigned long)n : gsl_rng_uniform_int(rng, 3)];
        double rate = draw(rng, 0.3, 9, grain), load = draw(rng, 0.5, 6, grain);
        struct small_class *added =
            sketch_class(&small, route, rate, load, draw(rng, 0.3, 1.8, grain / 5));
        if (gsl_rng_uniform(rng) < 0.3) {
            added->sources = 1 + (int)gsl_rng_uniform_int(rng, 5);
            added->load = added->sources * rate * draw(rng, 0.1, 0.6, 0.1);
        }
        if (gsl_rng_uniform(rng) < 0.15)
            added->beta = INFINITY;
        for (int i = 0; i < added->queue_count; i++)
            loads[added->queues[i]] += added->load;
    }
    small.queues[0].capacity = loads[0] + draw(rng, 1, 12, grain);
    small.queues[1].capacity = loads[1] + draw(rng, 0.5, 8, grain);
    return small;
}

/* The rates of the traffic that crosses both queues, the first alone, and the second alone. */
struct rates {
    double through, first, second;
};

static struct rates with_rate(struct rates rates, const struct small_class *traffic, double rate) {
    if (traffic->queue_count == 2)
        rates.through += rate;
    else if (traffic->queues[0] == 0)
        rates.first += rate;
    else
        rates.second += rate;
    return rates;
}

/* If the sessions overload the first queue, those that end there stop, and it sends at capacity. */
static bool second_overloads(const struct small_network *small, struct rates mean,
                             struct rates on) {
    double capacity = small->queues[0].capacity, passed = on.through;
    if (on.through + on.first > capacity * (1 + 1e-9))
        passed = capacity * on.through / (on.through + mean.first);
    return passed + on.second > small->queues[1].capacity * (1 + 1e-9);
}

static double cheapest(const struct small_network *small, int n, struct rates mean, struct rates on,
                       double cost) {
    if (n == small->class_count)
        return second_overloads(small, mean, on) ? cost : INFINITY;
    const struct small_class *traffic = &small->classes[n];
    double excess = traffic->rate - (traffic->sources ? traffic->load / traffic->sources : 0);
    double best = cheapest(small, n + 1, mean, on, cost);
    for (int count = 1; cost + count * traffic->beta < fmin(best, BUDGET + 1) &&
                        (traffic->sources == 0 || count <= traffic->sources);
         count++)
        best = fmin(best, cheapest(small, n + 1, mean, with_rate(on, traffic, count * excess),
                                   cost + count * traffic->beta));
    return best;
}

static double closed_form(const struct small_network *small) {
    struct rates mean = {0};
    for (int n = 0; n < small->class_count; n++)
        mean = with_rate(mean, &small->classes[n], small->classes[n].load);
    return cheapest(small, 0, mean, mean, 0);
}

static void random_tandems_meet_the_closed_form(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    int releases = 0, at_light_queues = 0, with_onoff = 0;
    for (unsigned long seed = 0; seed < test_rounds(4000); seed++) {
        struct small_network small = random_tandem(rng, seed);
        struct small_analysis run = small_analysis_run(&small, 1);
        const struct queue_result *result = &run.analysis->queues[run.built.queue[1]];
        double expected = closed_form(&small);
        if (costs_less(expected, BUDGET)) {
            assert_of_queue(&run, 1, costs_same(result->tail_exponent, expected));
            assert_of_queue(&run, 1, costs_same(result->floor, expected));
        } else {
            assert_of_queue(&run, 1, !costs_less(result->floor, BUDGET));
        }
        if (release_found(&result->release)) {
            releases++;
            at_light_queues += result->overload.status == OVERLOAD_LIGHT;
            with_onoff += small_network_has_onoff(&small);
        }
        small_analysis_free(&run);
    }
    assert_true(releases >= 400 && at_light_queues >= 50 && with_onoff >= 100);
    gsl_rng_free(rng);
}

/* Thin sessions: k through sessions need 50,001 - k primers at 0.1 each, and the drain delivers
 * 10 (4 + x) / (5 + x) > 8.5 once x = k / 10,000 exceeds 5/3. So k = 16,667, at 0.3 each. */
static void tens_of_thousands_of_sessions_stay_exact(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 8.5, 0});
    sketch_class(&small, "0", 1e-4, 1, 0.1);
    sketch_class(&small, "01", 1e-4, 4, 0.3);
    struct small_analysis run = small_analysis_run(&small, 1);
    const struct queue_result *result = &run.analysis->queues[run.built.queue[1]];
    assert_of_queue(&run, 1, costs_same(result->tail_exponent, 16667 * 0.3 + 33334 * 0.1));
    assert_of_queue(&run, 1, result->floor == result->tail_exponent);
    small_analysis_free(&run);
}

/* With the least effort every list of plans is thinned, and then proves nothing. */
static void a_thinned_search_does_not_raise_the_floor(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 8.5, 0});
    sketch_class(&small, "0", 1e-4, 1, 0.1);
    sketch_class(&small, "01", 1e-4, 4, 0.3);
    double cheapest_release = 16667 * 0.3 + 33334 * 0.1;
    struct small_analysis run = small_analysis_run(&small, 1e-7);
    const struct queue_result *result = &run.analysis->queues[run.built.queue[1]];
    assert_of_queue(&run, 1, costs_less(cheapest_release, result->tail_exponent));
    assert_of_queue(&run, 1, !costs_less(cheapest_release, result->floor));
    small_analysis_free(&run);
}

static void floors_hold_at_the_least_effort(void **state) {
    (void)state;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    for (unsigned long seed = 0; seed < test_rounds(2000); seed++) {
        struct small_network small = random_tandem(rng, seed);
        struct small_analysis run = small_analysis_run(&small, 1e-7);
        double expected = closed_form(&small),
               floor = run.analysis->queues[run.built.queue[1]].floor;
        assert_of_queue(&run, 1, expected >= BUDGET || !costs_less(expected, floor));
        small_analysis_free(&run);
    }
    gsl_rng_free(rng);
}

/* Queue 0 is not worth priming, so the tree proves that no release is cheap. Four sessions that
 * enter at queue 1 overload it for 2, which a search for kappa that stopped early has not found. */
static void an_unproved_kappa_is_no_floor(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){10, 12, 0});
    sketch_class(&small, "01", 2, 4, 0.5);
    sketch_class(&small, "1", 2, 1, 0.5);
    struct small_model built = small_model_build(&small);
    struct search_index *index = search_index_new(built.ctx, built.network);
    struct searcher *searcher = searcher_new(built.ctx, index);
    struct release_finder *finder = release_finder_new(built.ctx, index, QUICK_EFFORT);
    struct overload unproved = {.status = OVERLOAD_BOUNDED, .kappa = 5, .kappa_lower = 1};
    struct release release;
    double floor;
    assert_succeeds(built.ctx, find_release(built.ctx, finder, searcher, built.queue[1], &unproved,
                                            INFINITY, &release, &floor));
    assert_true(floor == 2);
    free(release.schedule.items);
    release_finder_free(finder);
    searcher_free(searcher);
    search_index_free(index);
    small_model_free(&built);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_tandems_meet_the_closed_form),
                                       cmocka_unit_test(tens_of_thousands_of_sessions_stay_exact),
                                       cmocka_unit_test(a_thinned_search_does_not_raise_the_floor),
                                       cmocka_unit_test(floors_hold_at_the_least_effort),
                                       cmocka_unit_test(an_unproved_kappa_is_no_floor)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
