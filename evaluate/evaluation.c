#include "evaluate/evaluation.h"

#include "evaluate/utilisation.h"
#include "support/order.h"
#include "topology/service.h"

#include <stdlib.h>

/* A buffer is deep if it holds this share of a session at full speed. Backlogs upstream may then
 * matter, and the sampler needs an analysis to find them. */
static const double DEEP_SHARE = 0.05;

void fit_floor_to_limit(struct evaluation_request *request) {
    request->sampling.min_probability =
        fmin(request->sampling.min_probability, request->measure.max_overflow);
}

const struct traffic_class *class_without_sessions(const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (isnan(model->classes[c].beta) ||
            (model->classes[c].model == TRAFFIC_BURSTS && isfinite(model->classes[c].beta)))
            return &model->classes[c];
    return NULL;
}

const struct traffic_class *class_without_exponent(const buftail_model *model) {
    const struct traffic_class *bursts = class_without_sessions(model);
    return bursts ? bursts : class_beyond_fifo(model);
}

bool predict_exponents(buftail_context *ctx, const struct network *network,
                       struct analysis_request search, struct analysis **analysis) {
    const struct traffic_class *uncovered = class_without_sessions(network->model);
    if (uncovered && !isnan(uncovered->beta))
        warn_at(ctx, uncovered->origin,
                "class '%s' sends heavy-tailed bursts, which the network analysis does not cover, "
                "so no exponents are predicted",
                uncovered->name);
    *analysis = class_without_exponent(network->model) ? NULL : analysis_run(ctx, network, search);
    return keep_going(ctx);
}

double deep_buffer_time(const buftail_model *model) {
    double shortest = INFINITY;
    for (int c = 0; c < model->class_count; c++)
        shortest = fmin(shortest, model->classes[c].duration);
    return DEEP_SHARE * shortest;
}

bool has_deep_buffers(const struct network *network) {
    double deep = deep_buffer_time(network->model);
    for (const struct queue *queue = network->queues;
         queue < network->queues + network->named_count; queue++)
        if (queue->load > 0 && queue->buffer > deep * queue->capacity)
            return true;
    return false;
}

bool guide_sampling(buftail_context *ctx, const struct network *network,
                    struct analysis_request search, struct analysis **analysis) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    if (has_deep_buffers(network) && !class_without_sessions(network->model))
        *analysis = analysis_run(&quiet, network, search);
    return keep_going(ctx);
}

static bool search(buftail_context *ctx, const struct evaluation_request *request,
                   struct evaluation *evaluation) {
    const struct network *network = evaluation->network;
    if (request->overflow_only)
        return class_beyond_fifo(network->model) ||
               guide_sampling(ctx, network, request->search, &evaluation->analysis);
    if (request->measure.measure != BY_EXPONENT && isnan(request->measure.min_exponent))
        return predict_exponents(ctx, network, request->search, &evaluation->analysis);
    evaluation->analysis = analysis_run(ctx, network, request->search);
    return evaluation->analysis != NULL;
}

static bool sample(buftail_context *ctx, const struct evaluation_request *request,
                   struct evaluation *evaluation) {
    const struct network *network = evaluation->network;
    struct risk_request asked = request->extras;
    asked.sampling = request->sampling;
    asked.wanted = request->search.wanted;
    asked.throughputs |= limits_throughput(&request->measure);
    asked.analysis = evaluation->analysis;
    asked.overflow_to_settle = request->is_tentative ? 0 : fmax(0, request->measure.max_overflow);
    evaluation->judged = allocate(ctx, (size_t)network->queue_count, sizeof *evaluation->judged);
    evaluation->risk =
        evaluation->judged ? engine_for(network->model)->run(ctx, network, asked) : NULL;
    return evaluation->risk &&
           judge_queues(ctx, network, asked, evaluation->risk, bounds_missing_buffers(request),
                        &request->measure.scope, evaluation->judged);
}

struct ranked_queue {
    double badness, utilisation;
    int queue;
};

static int worst_first(const void *left, const void *right) {
    const struct ranked_queue *a = left, *b = right;
    int sign = order_of(b->badness, a->badness);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

static bool rank(buftail_context *ctx, const struct evaluation_request *request,
                 struct evaluation *evaluation) {
    const struct network *network = evaluation->network;
    const bool *wanted = request->search.wanted;
    struct ranked_queue *ranked = allocate(ctx, (size_t)network->queue_count, sizeof *ranked);
    int count = 0;
    for (int q = 0; ranked && q < network->named_count; q++)
        if (!network->queues[q].failed && (!wanted || wanted[q]))
            ranked[count++] = (struct ranked_queue){
                measures[request->measure.measure].badness((struct evaluated_queue){evaluation, q}),
                utilisation(&network->queues[q]), q};
    free(evaluation->ranking);
    evaluation->ranking = ranked ? allocate(ctx, (size_t)count, sizeof *evaluation->ranking) : NULL;
    if (evaluation->ranking) {
        qsort(ranked, (size_t)count, sizeof *ranked, worst_first);
        for (int i = 0; i < count; i++)
            evaluation->ranking[i] = ranked[i].queue;
        evaluation->ranked_count = count;
    }
    free(ranked);
    return evaluation->ranking != NULL;
}

bool evaluate(buftail_context *ctx, const struct evaluation_request *request,
              struct evaluation *evaluation) {
    return evaluation->network && (evaluation->analysis || search(ctx, request, evaluation)) &&
           (evaluation->risk || !needs_overflow(&request->measure) ||
            sample(ctx, request, evaluation)) &&
           rank(ctx, request, evaluation);
}

bool evaluation_route(buftail_context *ctx, const buftail_model *model, unsigned flags,
                      struct evaluation *evaluation) {
    evaluation->network = evaluation->own_network = model ? network_build(ctx, model, flags) : NULL;
    return evaluation->network != NULL;
}

void evaluation_free(struct evaluation *evaluation) {
    free(evaluation->ranking);
    free(evaluation->judged);
    network_risk_free(evaluation->risk);
    analysis_free(evaluation->analysis);
    network_free(evaluation->own_network);
    buftail_model_free(evaluation->own_model);
    *evaluation = (struct evaluation){0};
}
