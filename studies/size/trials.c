#include "studies/size/trials.h"

#include "topology/session_rates.h"

#include <math.h>
#include <stdlib.h>

/* A class with a count of sources can come only this close to their peak. */
static const double NEARLY_ALWAYS_ON = 0.999;

void trial_free(struct queue_trial *trial) { quick_workspace_free(&trial->workspace); }

double buffer_at_capacity(const struct network *network, int queue, double capacity) {
    const struct queue *held = &network->queues[queue];
    bool is_time = held->link == NONE ? network->model->nodes[held->node].buffer_is_time
                                      : network->model->links[held->link].buffer_is_time;
    if (!is_time)
        return held->buffer;
    return capacity * (held->link == NONE ? network->model->nodes[held->node].buffer
                                          : network->model->links[held->link].buffer);
}

bool copy_queue_traffic(buftail_context *ctx, const struct network_loads *loads, int queue,
                        struct traffic_class **classes, struct multiplexer *mux) {
    size_t count = loads->queues.first[queue + 1] - loads->queues.first[queue];
    *classes = allocate(ctx, count, sizeof **classes);
    if (*classes)
        *mux = queue_traffic(loads, queue, *classes);
    return *classes != NULL;
}

static struct queue vary_queue(const struct queue_trial *trial, double x) {
    struct queue queue = trial->loads->network->queues[trial->queue];
    if (trial->varied == VARY_CAPACITY) {
        queue.capacity = x;
        queue.buffer = buffer_at_capacity(trial->loads->network, trial->queue, x);
    }
    if (trial->varied == VARY_BUFFER_TIME)
        queue.buffer = x * queue.capacity;
    return queue;
}

static void vary_classes(buftail_context *ctx, enum varied_quantity varied, double x,
                         struct traffic_class *classes, int count) {
    for (struct traffic_class *traffic = classes; traffic < classes + count; traffic++) {
        double sources = (double)traffic->sources;
        if (varied == VARY_LOAD_FACTOR) {
            double most = sources > 0 ? NEARLY_ALWAYS_ON * sources * traffic->rate : INFINITY;
            traffic->load = fmax(traffic->load, fmin(x * traffic->load, most));
        } else if (varied == VARY_RATE_CAP && has_session_rate(traffic)) {
            double rate = fmax(x, sources > 0 ? traffic->load / (NEARLY_ALWAYS_ON * sources) : 0);
            if (rate < traffic->rate)
                set_session_rate(ctx, traffic, rate, traffic->origin);
        }
    }
}

double estimate_trial(buftail_context *ctx, void *user, double x) {
    struct queue_trial *trial = user;
    struct traffic_class *classes;
    struct multiplexer mux;
    struct quick_estimate quick = NO_OVERFLOW;
    if (copy_queue_traffic(ctx, trial->loads, trial->queue, &classes, &mux)) {
        struct queue queue = vary_queue(trial, x);
        mux.capacity = queue.capacity;
        vary_classes(ctx, trial->varied, x, classes, mux.class_count);
        quick_estimate(ctx, &trial->workspace, &mux, queue.buffer, &quick);
    }
    free(classes);
    return quick_over_target(trial->target, &quick);
}

/* A network and its model that share all but what a trial changes with the originals. */
struct network_variant {
    struct arena arena;
    struct network network;
    buftail_model model;
};

#define OWN_COPY(ctx, arena, array, count) \
    (((array) = arena_copy(ctx, arena, array, (size_t)(count), sizeof *(array))) != NULL)

/* Gives flows, stages and queues the loads that follow from the variant's classes. */
static bool spread_loads(buftail_context *ctx, const buftail_model *original,
                         struct network_variant *variant) {
    struct network *network = &variant->network;
    if (!OWN_COPY(ctx, &variant->arena, network->flows, network->flow_count) ||
        !OWN_COPY(ctx, &variant->arena, network->stages, network->stage_count))
        return false;
    for (int s = 0; s < network->stage_count; s++)
        network->stages[s].load = 0;
    for (int q = 0; q < network->queue_count; q++)
        network->queues[q].load = 0;
    for (int f = 0; f < network->flow_count; f++) {
        struct flow *flow = &network->flows[f];
        if (flow->load > 0)
            flow->load *=
                variant->model.classes[flow->traffic].load / original->classes[flow->traffic].load;
        if (flow->last_stage != NONE)
            network->stages[flow->last_stage].load += flow->load;
    }
    for (int s = network->stage_count - 1; s >= 0; s--) {
        const struct stage *stage = &network->stages[s];
        network->queues[stage->queue].load += stage->load;
        if (stage->parent != NONE)
            network->stages[stage->parent].load += stage->load;
    }
    return true;
}

static bool make_variant(buftail_context *ctx, const struct queue_trial *trial, double x,
                         struct network_variant *variant) {
    const struct network *original = trial->loads->network;
    *variant = (struct network_variant){.network = *original, .model = *original->model};
    variant->network.model = &variant->model;
    if (!OWN_COPY(ctx, &variant->arena, variant->network.queues, original->queue_count))
        return false;
    variant->network.queues[trial->queue] = vary_queue(trial, x);
    if (trial->varied == VARY_CAPACITY || trial->varied == VARY_BUFFER_TIME)
        return true;
    if (!OWN_COPY(ctx, &variant->arena, variant->model.classes, variant->model.class_count))
        return false;
    vary_classes(ctx, trial->varied, x, variant->model.classes, variant->model.class_count);
    return trial->varied != VARY_LOAD_FACTOR || spread_loads(ctx, original->model, variant);
}

/* Releases matter only where a buffer takes a good part of a session to fill. A trial that misses
 * one costs a round, since the upgraded network is always sampled with them. */
static bool is_deep(const struct queue_trial *trial, const struct queue *queue) {
    static const double SHALLOW_SHARE = 0.02;
    const struct profiles *profiles = &trial->loads->profiles;
    for (int p = 0; p < profiles->count; p++)
        if (queue->buffer > SHALLOW_SHARE * queue->capacity * profiles->items[p].duration)
            return true;
    return false;
}

/* A cure or a date promises nothing, so it gets a part of the work. Where no sample reaches an
 * overflow, it goes by the estimate, as the upper end is then only a loose bound. */
static double sample_variant(buftail_context *ctx, struct queue_trial *trial,
                             const struct network *network, const bool *wanted,
                             struct sampled_queue *sampled) {
    static const double ADVICE_EFFORT = 0.125;
    bool is_advice = trial->varied != VARY_CAPACITY;
    struct overflow_target target = *trial->target;
    target.sampling.effort *= is_advice ? ADVICE_EFFORT : 1;
    unsigned flags = is_deep(trial, &network->queues[trial->queue]) ? FIND_RELEASES : 0;
    if (!sample_queues(ctx, &target, network, wanted, 1, flags, sampled))
        return INFINITY;
    const struct sampled_queue *own = &sampled[trial->queue];
    trial->last_value = value_over_target(&target, own);
    return is_advice && own->overflow.method == METHOD_QUICK ? trial->last_value
                                                             : upper_over_target(&target, own);
}

double sample_trial(buftail_context *ctx, void *user, double x) {
    struct queue_trial *trial = user;
    int count = trial->loads->network->queue_count;
    struct network_variant variant;
    struct sampled_queue *sampled;
    bool *wanted;
    double ratio = INFINITY;
    if (make_variant(ctx, trial, x, &variant) && ARENA_ARRAY(ctx, &variant.arena, wanted, count) &&
        ARENA_ARRAY(ctx, &variant.arena, sampled, count)) {
        wanted[trial->queue] = true;
        ratio = sample_variant(ctx, trial, &variant.network, wanted, sampled);
        if (ratio <= 1)
            trial->met_value = trial->last_value;
    }
    arena_free(&variant.arena);
    return ratio;
}
