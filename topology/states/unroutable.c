#include "topology/states/unroutable.h"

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
