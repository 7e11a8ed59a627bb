#include "reports/html/estimates.h"

#include "risk/quick/feeds.h"

/* The time grows with the profiles at each queue, summed over the queues. */
enum { MOST_QUEUE_PROFILES = 20000 };

static bool wants_estimate(const struct queue *queue) {
    return !queue->failed && isfinite(queue->buffer);
}

static bool can_estimate(const struct network *network) {
    const buftail_model *model = network->model;
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *traffic = &model->classes[c];
        bool timed = traffic->model == TRAFFIC_SESSIONS || traffic->model == TRAFFIC_ONOFF;
        if (timed && traffic->load > 0 && isnan(traffic->duration))
            return false;
    }
    for (int q = 0; q < network->queue_count; q++)
        if (wants_estimate(&network->queues[q]))
            return true;
    return false;
}

static void put_estimates(struct json list, const struct network_loads *loads) {
    const struct network *network = loads->network;
    struct quick_workspace workspace = {0};
    for (int q = 0; q < network->queue_count && keep_going(list.out->ctx); q++) {
        struct quick_estimate estimate;
        if (!wants_estimate(&network->queues[q]) ||
            !quick_estimate_in_network(list.out->ctx, &workspace, loads, q, &estimate))
            continue;
        struct json item = put_object(list, NULL);
        put_text(item, "name", network->queues[q].name);
        put_number(item, "overflow", estimate.overflow);
        put_number(item, "loss", estimate.loss_fraction);
    }
    quick_workspace_free(&workspace);
}

void put_quick_estimates(struct json parent, const char *key, const struct network *network) {
    struct json list = put_list(parent, key);
    if (!can_estimate(network))
        return;
    struct network_loads *loads = network_loads_new(parent.out->ctx, network);
    if (loads && loads->queues.first[network->queue_count] <= MOST_QUEUE_PROFILES)
        put_estimates(list, loads);
    network_loads_free(loads);
}
