#include "evaluate/overflow/quick_figures.h"

#include "risk/quick/feeds.h"
#include "topology/service.h"

/* The time grows with the profiles at each queue, summed over the queues. */
enum { MOST_QUEUE_PROFILES = 20000 };

static bool wants_estimate(const struct queue *queue) {
    return !queue->failed && isfinite(queue->buffer);
}

static bool can_estimate(const struct network *network) {
    const buftail_model *model = network->model;
    if (first_elastic_class(model))
        return false;
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *traffic = &model->classes[c];
        bool timed = traffic->model == TRAFFIC_SESSIONS || traffic->model == TRAFFIC_ONOFF;
        if (timed && traffic->load > 0 && isnan(traffic->duration))
            return false;
    }
    for (int q = 0; q < network->named_count; q++)
        if (wants_estimate(&network->queues[q]))
            return true;
    return false;
}

static void estimate_queues(buftail_context *ctx, const struct network_loads *loads,
                            struct quick_figures *figures) {
    const struct network *network = loads->network;
    struct quick_workspace workspace = {0};
    for (int q = 0; q < network->named_count && keep_going(ctx); q++) {
        struct quick_estimate estimate;
        if (wants_estimate(&network->queues[q]) &&
            quick_estimate_in_network(ctx, &workspace, loads, q, &estimate))
            figures->items[figures->count++] =
                (struct quick_figure){q, estimate.overflow, estimate.loss_fraction};
    }
    quick_workspace_free(&workspace);
}

struct quick_figures find_quick_figures(buftail_context *ctx, struct arena *arena,
                                        const struct network *network) {
    struct quick_figures figures = {0};
    if (!can_estimate(network) || !ARENA_ARRAY(ctx, arena, figures.items, network->queue_count))
        return figures;
    struct network_loads *loads = network_loads_new(ctx, network);
    if (loads && loads->queues.first[network->queue_count] <= MOST_QUEUE_PROFILES)
        estimate_queues(ctx, loads, &figures);
    network_loads_free(loads);
    return figures;
}
