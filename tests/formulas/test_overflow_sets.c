/* The reduced-load regime against a trial of every vector of long periods. */
#include "tests/studies/mux/runs.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>

enum { CLASSES = 4, MOST_SOURCES = 4, TRIALS = 300 };
static const double BUFFER = 1000;

/* On-Off classes with a mean period of 1. Halves and quarters make ties exact, and frequent. */
struct small_queue {
    unsigned sources[CLASSES];
    double excess[CLASSES], mean[CLASSES], beta[CLASSES], gap;
};

struct tried {
    double cheapest, cheapest_level, overflow, loss;
    size_t minimal;
};

static double term(const struct small_queue *queue, const unsigned *counts, double drift) {
    double product = 1;
    for (int i = 0; i < CLASSES; i++) {
        double beta = queue->beta[i], on = queue->mean[i] / (queue->mean[i] + queue->excess[i]);
        double lasting = pow(BUFFER / drift * (1 + beta) / beta, -beta) / (1 + beta);
        product *= gsl_sf_choose(queue->sources[i], counts[i]) * pow(on * lasting, counts[i]);
    }
    return product;
}

static void try_vectors(const struct small_queue *queue, unsigned *counts, int first,
                        struct tried *tried) {
    if (first < CLASSES) {
        for (counts[first] = 0; counts[first] <= queue->sources[first]; counts[first]++)
            try_vectors(queue, counts, first + 1, tried);
        return;
    }
    double drift = -queue->gap, cost = 0, least_excess = INFINITY;
    for (int i = 0; i < CLASSES; i++) {
        drift += counts[i] * queue->excess[i];
        cost += counts[i] * queue->beta[i];
        least_excess = counts[i] ? fmin(least_excess, queue->excess[i]) : least_excess;
    }
    if (drift == 0)
        tried->cheapest_level = fmin(tried->cheapest_level, cost);
    if (drift > 0)
        tried->cheapest = fmin(tried->cheapest, cost);
    if (drift > 0 && drift < least_excess) {
        tried->minimal++;
        tried->overflow += term(queue, counts, drift);
        tried->loss += drift * term(queue, counts, drift);
    }
}

static double draw_steps(gsl_rng *random, unsigned long most, double step) {
    return step * (double)(1 + gsl_rng_uniform_int(random, most));
}

/* Returns the capacity, which is at most the sum of the peaks less a half. */
static double draw_queue(gsl_rng *random, struct small_queue *queue, char *rows) {
    double load = 0, all_excess = 0;
    for (int i = 0; i < CLASSES; i++) {
        double sources = draw_steps(random, MOST_SOURCES, 1);
        queue->sources[i] = (unsigned)sources;
        queue->excess[i] = draw_steps(random, 8, 0.5);
        queue->mean[i] = 0.25 * (i + 1);
        queue->beta[i] = draw_steps(random, 6, 0.25);
        rows += sprintf(rows, ",onoff,%g,%g,%g,%g,1\n", sources, queue->excess[i] + queue->mean[i],
                        sources * queue->mean[i], queue->beta[i]);
        load += sources * queue->mean[i];
        all_excess += sources * queue->excess[i];
    }
    queue->gap = draw_steps(random, (unsigned long)(4 * all_excess) - 2, 0.25);
    return load + queue->gap;
}

static void random_queues_match_every_vector(void **state) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int critical = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        struct small_queue queue;
        char rows[CLASSES * 64];
        double capacity = draw_queue(random, &queue, rows);
        unsigned counts[CLASSES];
        struct tried tried = {.cheapest = INFINITY, .cheapest_level = INFINITY};
        try_vectors(&queue, counts, 0, &tried);
        const buftail_value *tree =
            run_mux(*state, rows, "capacity=%g buffer=%g", capacity, BUFFER);
        if (tried.cheapest_level <= tried.cheapest) {
            assert_string_equal(text_at(tree, "regime"), "critical");
            assert_near(number_at(tree, "exponent_lower"), tried.cheapest_level, 1e-12);
            critical++;
            continue;
        }
        assert_near(number_at(tree, "exponent"), tried.cheapest, 1e-12);
        assert_true(number_at(tree, "index_rule.exponent") <= tried.cheapest);
        assert_int_equal(size_at(tree, "minimal_sets"), tried.minimal);
        assert_near(number_at(tree, "overflow_probability"), fmin(1, tried.overflow), 1e-9);
        assert_near(number_at(tree, "loss_rate"), tried.loss, 1e-9);
    }
    assert_in_range(critical, TRIALS / 10, TRIALS * 2 / 3);
    gsl_rng_free(random);
}

/* The gap is 11 - 3. Class b costs 0.1 for each unit of rate, and a costs 0.25. */
static void index_rule_fills_the_gap_in_order(void **state) {
    const buftail_value *tree =
        run_mux(*state, "a,sessions,,2,1,0.5,1\nb,onoff,1,7,2,0.5,1\n", "capacity=11 buffer=100");
    assert_string_equal(text_at(tree, "index_rule.periods.0.class"), "b");
    assert_near(number_at(tree, "index_rule.periods.0.count"), 1, 0);
    assert_near(number_at(tree, "index_rule.periods.1.count"), 1.5, 1e-12);
    assert_near(number_at(tree, "index_rule.exponent"), 1.25, 1e-12);
    assert_contains(text_at(tree, "method"), "checked by simulation and not proved");
}

/* The cheapest cover of a gap of 200.001 is 201 sessions of the first class. */
static void too_many_sets_are_cut_by_cost(void **state) {
    const buftail_value *tree =
        run_mux(*state,
                ",sessions,,1,1,0.01,1\n,sessions,,1.3,1,1.1,1\n,sessions,,1.7,1,1.2,1\n"
                ",sessions,,2.1,1,1.3,1\n",
                "capacity=204.001 buffer=1e6");
    assert_near(number_at(tree, "exponent"), 2.01, 1e-12);
    assert_false(buftail_value_is_true(value_at_path(tree, "sets_complete")));
    assert_true(number_at(tree, "sets_cost_limit") > 2.01);
    assert_true(has_warning(tree, "sets-left-out"));
    assert_written(*state, "table", "Left out: all that cost more than");
}

int main(void) {
    const struct CMUnitTest tests[] = {scratch_test(random_queues_match_every_vector),
                                       scratch_test(index_rule_fills_the_gap_in_order),
                                       scratch_test(too_many_sets_are_cut_by_cost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
