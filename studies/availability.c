#include "studies/availability.h"

#include "evaluate/utilisation.h"
#include "topology/service.h"

#include <stdlib.h>

static bool check_buffers(buftail_context *ctx, const struct network *network, bool is_gated) {
    for (int q = 0; q < network->named_count; q++)
        if (isfinite(network->queues[q].buffer) || first_elastic_class(network->model))
            return require_buffers(ctx, network);
    warn_user(ctx, "no queue has a buffer size, so %s; give one with --buffer, such as 50ms",
              is_gated ? "the gate takes the worst case, which is no buffer at all"
                       : "only an overload by mean traffic counts as congestion");
    return true;
}

static bool run(buftail_context *ctx, const buftail_model *model, struct evaluation_request request,
                struct availability_study *study) {
    double limit = request.measure.min_availability;
    bool has_traffic = model->class_count > 0;
    request.bounds_missing = !isnan(limit);
    study->network = network_build(ctx, model, has_traffic ? 0 : NETWORK_INCOMPLETE);
    if (!study->network || !require_failure_rates(ctx, model, "availability") ||
        (has_traffic && !check_buffers(ctx, study->network, !isnan(limit))))
        return false;
    warn_of_mixed_units(ctx, study->network);
    if (!find_availability(ctx, study->network, &request, &study->availability))
        return false;
    double left = study->availability.found.states.unexplored;
    if (left > state_limits_for(&request, 1 - limit).unexplored)
        warn_user(ctx,
                  "the work limit left states with a probability of %.2g unexplored, which is part "
                  "of every upper end; a larger --effort looks at more",
                  left);
    if (!isnan(limit))
        study->gates.of[AVAILABILITY_GATE] = judge_pairs(&study->availability, limit);
    warn_of_failed_gates(ctx, &study->gates);
    return true;
}

struct availability_study *availability_run(buftail_context *ctx, const buftail_model *model,
                                            const struct evaluation_request *request) {
    struct availability_study *study = allocate(ctx, 1, sizeof *study);
    if (study && run(ctx, model, *request, study))
        return study;
    availability_study_free(study);
    return NULL;
}

void availability_study_free(struct availability_study *study) {
    if (!study)
        return;
    availability_free(&study->availability);
    network_free(study->network);
    free(study);
}
