#include "studies/gate.h"

#include "support/options.h"

struct study_gate study_gate_new(const buftail_context *ctx) {
    return (struct study_gate){.min_exponent = option_number(ctx, "min-exponent"),
                               .allows_unroutable = option_given(ctx, "allow-unroutable"),
                               .weakest = NO_TAIL};
}

bool strands_traffic(const struct network *network) {
    const buftail_model *model = network->model;
    for (int i = 0; i < network->unroutable_count; i++) {
        const struct traffic_class *lost = &model->classes[network->unroutable[i]];
        if (!model->nodes[lost->source].failed && !model->nodes[lost->target].failed)
            return true;
    }
    return false;
}

double unroutable_load(const struct network *network) {
    double load = 0;
    for (int i = 0; i < network->unroutable_count; i++)
        load += network->model->classes[network->unroutable[i]].load;
    return load;
}

bool study_gate_passes(const struct study_gate *gate) {
    return isnan(gate->min_exponent) || (reaches(gate->weakest.lower, gate->min_exponent) &&
                                         (gate->allows_unroutable || !gate->strands_traffic));
}
