#include "topology/loads/variant.h"

#include "topology/service.h"

#include <math.h>

#define OWN_COPY(ctx, arena, array, count) \
    (((array) = arena_copy(ctx, arena, array, (size_t)(count), sizeof *(array))) != NULL)

bool variant_begin(buftail_context *ctx, const struct network *original,
                   struct network_variant *variant) {
    *variant = (struct network_variant){
        .original = original, .network = *original, .model = *original->model};
    variant->network.model = &variant->model;
    return OWN_COPY(ctx, &variant->arena, variant->network.queues, original->queue_count);
}

void variant_free(struct network_variant *variant) { arena_free(&variant->arena); }

struct traffic_class *variant_classes(buftail_context *ctx, struct network_variant *variant) {
    return OWN_COPY(ctx, &variant->arena, variant->model.classes, variant->model.class_count)
               ? variant->model.classes
               : NULL;
}

bool variant_sum_flows(buftail_context *ctx, struct network_variant *variant) {
    struct network *network = &variant->network;
    if (!OWN_COPY(ctx, &variant->arena, network->stages, network->stage_count))
        return false;
    for (int s = 0; s < network->stage_count; s++)
        network->stages[s].load = 0;
    for (int q = 0; q < network->queue_count; q++)
        network->queues[q].load = 0;
    for (const struct flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++)
        if (flow->last_stage != NONE)
            network->stages[flow->last_stage].load += flow->load;
    for (int s = network->stage_count - 1; s >= 0; s--) {
        const struct stage *stage = &network->stages[s];
        network->queues[stage->queue].load += stage->load;
        if (stage->parent != NONE)
            network->stages[stage->parent].load += stage->load;
    }
    return true;
}

bool variant_spread_loads(buftail_context *ctx, struct network_variant *variant) {
    struct network *network = &variant->network;
    if (!OWN_COPY(ctx, &variant->arena, network->flows, network->flow_count))
        return false;
    for (struct flow *flow = network->flows; flow < network->flows + network->flow_count; flow++)
        if (flow->load > 0)
            flow->load *= variant->model.classes[flow->traffic].load /
                          variant->original->model->classes[flow->traffic].load;
    return variant_sum_flows(ctx, variant);
}

double feasible_load(const struct traffic_class *traffic, double load) {
    if (traffic->sources == 0)
        return load;
    return fmin(load,
                fmax(traffic->load, NEARLY_ALWAYS_ON * (double)traffic->sources * traffic->rate));
}

bool variant_with_loads(buftail_context *ctx, const struct network *original,
                        const double *class_loads, struct network_variant *variant) {
    struct traffic_class *classes =
        variant_begin(ctx, original, variant) ? variant_classes(ctx, variant) : NULL;
    for (int c = 0; classes && c < variant->model.class_count; c++)
        classes[c].load = feasible_load(&classes[c], class_loads[c]);
    return classes && variant_spread_loads(ctx, variant);
}

bool variant_up_to_level(buftail_context *ctx, const struct network *network, int level,
                         struct network_variant *variant) {
    struct traffic_class *classes =
        variant_begin(ctx, network, variant) ? variant_classes(ctx, variant) : NULL;
    for (int c = 0; classes && c < variant->model.class_count; c++)
        if (class_level(&classes[c]) > level) {
            classes[c].load = 0;
            classes[c].service.is_elastic = false;
        }
    return classes && variant_spread_loads(ctx, variant);
}
