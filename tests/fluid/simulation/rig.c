#include "tests/fluid/simulation/rig.h"

struct rig rig_new(int count, const double *capacities) {
    struct rig rig = {.ctx = buftail_context_new()};
    assert_non_null(rig.ctx);
    rig.model = buftail_model_new(rig.ctx);
    assert_succeeds(rig.ctx, rig.model);
    for (int i = 0; i < count; i++) {
        const char name[] = {(char)('a' + i), '\0'};
        assert_succeeds(rig.ctx, buftail_model_add_node(rig.ctx, rig.model, name, capacities[i]));
        for (int other = 0; other < i; other++)
            assert_succeeds(rig.ctx, buftail_model_add_link(rig.ctx, rig.model,
                                                            (const char[]){(char)('a' + other), 0},
                                                            name, INFINITY, false));
    }
    return rig;
}

void rig_free(struct rig *rig) {
    simulation_free(rig->simulation);
    network_free(rig->network);
    buftail_model_free(rig->model);
    buftail_context_free(rig->ctx);
}

const struct simulated_queue *rig_run(struct rig *rig, struct simulation_request request) {
    simulation_free(rig->simulation);
    network_free(rig->network);
    rig->network = network_build(rig->ctx, rig->model, 0);
    assert_succeeds(rig->ctx, rig->network);
    rig->simulation = simulation_run(rig->ctx, rig->network, request);
    assert_succeeds(rig->ctx, rig->simulation);
    return rig->simulation ? rig->simulation->queues : NULL;
}

struct rig rig_release(void) {
    struct rig rig = RIG(10, 5);
    ADD_CLASS(rig, "route", "a", "rate", "6", "load", "1", "beta", "0.5", "duration", "3");
    ADD_CLASS(rig, "route", "a>b", "rate", "0.4", "load", "4", "beta", "1.5", "duration", "1");
    return rig;
}

void assert_estimates(struct estimate estimate, double exact, double tolerance) {
    double error = exact - estimate.value;
    double reach = error > 0 ? estimate.high - estimate.value : estimate.value - estimate.low;
    if (!(fabs(error) <= tolerance * exact && fabs(error) <= 2 * reach))
        fail_msg("estimated %g (%g to %g), but the exact value is %g", estimate.value, estimate.low,
                 estimate.high, exact);
}
