#include "studies/size/varied_queue.h"

#include "topology/loads/variant.h"
#include "topology/session_rates.h"

#include <math.h>
#include <stdlib.h>

void varied_queue_free(struct varied_queue *candidate) {
    quick_workspace_free(&candidate->workspace);
}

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

static struct queue vary_queue(const struct varied_queue *candidate, double x) {
    struct queue queue = candidate->loads->network->queues[candidate->queue];
    if (candidate->varied == VARY_CAPACITY) {
        queue.capacity = x;
        queue.buffer = buffer_at_capacity(candidate->loads->network, candidate->queue, x);
    }
    if (candidate->varied == VARY_BUFFER_TIME) {
        queue.buffer = x * queue.capacity;
        queue.buffer_is_missing = false;
    }
    return queue;
}

static void vary_classes(buftail_context *ctx, enum varied_quantity varied, double x,
                         struct traffic_class *classes, int count) {
    for (struct traffic_class *traffic = classes; traffic < classes + count; traffic++) {
        double sources = (double)traffic->sources;
        if (varied == VARY_LOAD_FACTOR) {
            traffic->load = fmax(traffic->load, feasible_load(traffic, x * traffic->load));
        } else if (varied == VARY_RATE_CAP && has_session_rate(traffic)) {
            double rate = fmax(x, sources > 0 ? traffic->load / (NEARLY_ALWAYS_ON * sources) : 0);
            if (rate < traffic->rate)
                set_session_rate(ctx, traffic, rate, traffic->origin);
        }
    }
}

static bool make_variant(buftail_context *ctx, const struct varied_queue *candidate, double x,
                         struct network_variant *variant) {
    if (!variant_begin(ctx, candidate->loads->network, variant))
        return false;
    variant->network.queues[candidate->queue] = vary_queue(candidate, x);
    if (candidate->varied == VARY_CAPACITY || candidate->varied == VARY_BUFFER_TIME)
        return true;
    struct traffic_class *classes = variant_classes(ctx, variant);
    if (!classes)
        return false;
    vary_classes(ctx, candidate->varied, x, classes, variant->model.class_count);
    return candidate->varied != VARY_LOAD_FACTOR || variant_spread_loads(ctx, variant);
}

/* A period has no one load, so its engine screens the varied network. */
static double estimate_over_period(buftail_context *ctx, struct varied_queue *candidate, double x) {
    struct network_variant variant;
    struct screening *found;
    bool *wanted;
    double ratio = 0;
    if (make_variant(ctx, candidate, x, &variant) &&
        ARENA_ARRAY(ctx, &variant.arena, wanted, variant.network.queue_count) &&
        ARENA_ARRAY(ctx, &variant.arena, found, variant.network.queue_count)) {
        wanted[candidate->queue] = true;
        if (screen_queues(ctx, &variant.network, wanted, true, &candidate->target->measure.scope,
                          found))
            ratio = quick_over_limit(&candidate->target->measure, &found[candidate->queue].alone);
    }
    variant_free(&variant);
    return ratio;
}

/* Leaves the queue's figures in `judged`. */
static bool weigh_variant(buftail_context *ctx, const struct varied_queue *candidate,
                          const struct network *network, struct evaluation_request request,
                          bool estimates_only, struct judged_queue *judged) {
    struct weighted_overflow weighted = {0};
    bool *wanted = allocate(ctx, (size_t)network->queue_count, sizeof *wanted);
    if (wanted)
        wanted[candidate->queue] = true;
    request.search.wanted = wanted;
    request.sampling.threads = 1;
    bool done =
        wanted && weigh_cases(ctx, candidate->cases, network, &request, estimates_only, &weighted);
    if (done)
        *judged = weighted.queues[candidate->queue];
    weighted_overflow_free(&weighted);
    free(wanted);
    return done;
}

static double estimate_over_states(buftail_context *ctx, const struct varied_queue *candidate,
                                   double x) {
    struct network_variant variant;
    struct judged_queue judged = {0};
    if (make_variant(ctx, candidate, x, &variant))
        weigh_variant(ctx, candidate, &variant.network, *candidate->target, true, &judged);
    variant_free(&variant);
    return value_over_limit(&candidate->target->measure, &judged);
}

double estimate_varied(buftail_context *ctx, void *user, double x) {
    struct varied_queue *candidate = user;
    if (candidate->cases)
        return estimate_over_states(ctx, candidate, x);
    if (candidate->loads->network->model->history)
        return estimate_over_period(ctx, candidate, x);
    struct traffic_class *classes;
    struct multiplexer mux;
    struct quick_estimate quick = NO_OVERFLOW;
    if (copy_queue_traffic(ctx, candidate->loads, candidate->queue, &classes, &mux)) {
        struct queue queue = vary_queue(candidate, x);
        mux.capacity = queue.capacity;
        vary_classes(ctx, candidate->varied, x, classes, mux.class_count);
        estimate_as_judged(ctx, candidate->loads->network->model, &candidate->workspace, &mux,
                           &queue, &candidate->target->measure.scope, &quick);
    }
    free(classes);
    return quick_over_limit(&candidate->target->measure, &quick);
}

/* A remedy or a date promises nothing, so it gets a part of the work. Where no sample reaches an
 * overflow, it goes by the estimate, as the upper end is then only a loose bound. */
static double sample_variant(buftail_context *ctx, struct varied_queue *candidate,
                             const struct network *network, const bool *wanted) {
    static const double ADVICE_EFFORT = 0.125;
    bool is_advice = candidate->varied != VARY_CAPACITY;
    struct evaluation_request request = *candidate->target;
    request.sampling.effort *= is_advice ? ADVICE_EFFORT : 1;
    request.sampling.threads = 1;
    request.search = (struct analysis_request){
        .wanted = wanted, .effort = request.sampling.effort, .threads = 1};
    request.overflow_only = request.is_tentative = true;
    struct evaluation evaluation = {.network = network};
    double ratio = INFINITY;
    struct judged_queue mean;
    if (candidate->cases ? weigh_variant(ctx, candidate, network, request, false, &mean)
                         : evaluate(ctx, &request, &evaluation)) {
        const struct judged_queue *own =
            candidate->cases ? &mean : &evaluation.judged[candidate->queue];
        candidate->last_value = value_over_limit(&request.measure, own);
        ratio = is_advice && own->overflow.method == METHOD_QUICK
                    ? candidate->last_value
                    : upper_over_limit(&request.measure, own);
    }
    evaluation_free(&evaluation);
    return ratio;
}

double sample_varied(buftail_context *ctx, void *user, double x) {
    struct varied_queue *candidate = user;
    struct network_variant variant;
    bool *wanted;
    double ratio = INFINITY;
    if (make_variant(ctx, candidate, x, &variant) &&
        ARENA_ARRAY(ctx, &variant.arena, wanted, variant.network.queue_count)) {
        wanted[candidate->queue] = true;
        ratio = sample_variant(ctx, candidate, &variant.network, wanted);
        if (ratio <= 1)
            candidate->met_value = candidate->last_value;
    }
    variant_free(&variant);
    return ratio;
}
