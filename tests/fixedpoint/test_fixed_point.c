/* The fixed point against its defining equations, recomputed from the routes. */
#include "fixedpoint/fixed_point.h"
#include "tests/reference/reference.h"
#include "tests/testing.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

enum { MOST_QUEUES = 64, ROUTE_TEXT = 8 * MOST_QUEUES };

static void assert_equations_hold(const struct network *network, const struct fixed_point *point,
                                  const struct long_sessions *sessions) {
    double inputs[MOST_QUEUES] = {0};
    int route[MOST_QUEUES];
    for (int f = 0; f < network->flow_count; f++) {
        double rate = network->flows[f].load + sessions_rate(network, sessions[f]);
        int length = flow_queues(network, f, route);
        for (int k = 0; k < length; k++) {
            inputs[route[k]] += rate;
            rate *= fixed_point_scale(point, route[k]);
        }
    }
    for (int q = 0; q < network->queue_count; q++) {
        double scale = fmin(1, network->queues[q].capacity / inputs[q]);
        assert_true(fabs(fixed_point_scale(point, q) / scale - 1) <= 1e-12);
        assert_true(fabs(fixed_point_input(point, q) - inputs[q]) <= 1e-12 * inputs[q]);
    }
}

/* One workspace solves for counts from none to a billion, so each solve follows a different one. */
static void solve_for_random_counts(buftail_context *ctx, const struct network *network,
                                    gsl_rng *rng) {
    struct fixed_point *point = fixed_point_new(ctx, network);
    struct long_sessions sessions[MOST_QUEUES];
    for (int digits = 9; digits >= 0; digits--) {
        for (int f = 0; f < network->flow_count; f++) {
            double count = gsl_rng_uniform(rng) < 0.3 ? 0 : pow(10, gsl_ran_flat(rng, 0, digits));
            sessions[f] = (struct long_sessions){f, flow_is_heavy(network, f) ? (int64_t)count : 0};
        }
        assert_succeeds(ctx, fixed_point_solve(ctx, point, sessions, network->flow_count));
        assert_equations_hold(network, point, sessions);
    }
    fixed_point_free(point);
}

static void small_networks_meet_the_residual(void **state) {
    for (unsigned long seed = 0; seed < test_rounds(2000); seed++) {
        struct small_network small = small_network_random(seed);
        struct small_model built = small_model_build(&small);
        solve_for_random_counts(built.ctx, built.network, *state);
        small_model_free(&built);
    }
}

/* A class starts at each node and goes some way round. Plain sweeps oscillate on such rings. */
static buftail_model *ring(buftail_context *ctx, int size, int length, gsl_rng *rng) {
    buftail_model *model = buftail_model_new(ctx);
    char names[MOST_QUEUES][SMALL_NAME], route[ROUTE_TEXT];
    for (int n = 0; n < size; n++) {
        snprintf(names[n], sizeof names[n], "n%d", n);
        assert_succeeds(ctx,
                        buftail_model_add_node(ctx, model, names[n], gsl_ran_flat(rng, 9, 11)));
    }
    for (int n = 0; n < size; n++)
        assert_succeeds(ctx, buftail_model_add_link(ctx, model, names[n], names[(n + 1) % size],
                                                    INFINITY, true));
    for (int n = 0; n < size; n++) {
        int used = 0;
        for (int k = 0; k < length; k++)
            used += snprintf(route + used, sizeof route - (size_t)used, "%s%s", k ? ">" : "",
                             names[(n + k) % size]);
        assert_succeeds(ctx,
                        buftail_model_add_class(ctx, model, names[n], route, 1, 8.0 / length, 1));
    }
    return model;
}

static void long_rings_meet_the_residual(void **state) {
    buftail_context *ctx = buftail_context_new();
    for (unsigned long round = 0; round < test_rounds(120); round++) {
        int size = 3 + (int)(round % (MOST_QUEUES - 3));
        int length = 2 + (int)gsl_rng_uniform_int(*state, (unsigned long)size - 1);
        buftail_model *model = ring(ctx, size, length, *state);
        struct network *network = network_build(ctx, model, 0);
        assert_succeeds(ctx, network);
        solve_for_random_counts(ctx, network, *state);
        network_free(network);
        buftail_model_free(model);
    }
    buftail_context_free(ctx);
}

int main(void) {
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_taus2);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(small_networks_meet_the_residual, rng),
        cmocka_unit_test_prestate(long_rings_meet_the_residual, rng),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(rng);
    return failures;
}
