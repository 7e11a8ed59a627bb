#include "studies/risk.h"

#include "risk/network_loads.h"
#include "sources/slow_start.h"
#include "support/order.h"
#include "topology/service.h"

#include <stdlib.h>

/* A large network's report may list hundreds of thousands of classes, so the keys go with them. */
struct ranked {
    double keys[3];
    int index;
};

static int worst_first(const void *left, const void *right) {
    const struct ranked *a = left, *b = right;
    for (int k = 0; k < 3; k++)
        if (a->keys[k] != b->keys[k])
            return order_of(b->keys[k], a->keys[k]);
    return order_of(a->index, b->index);
}

static int *sorted_indices(buftail_context *ctx, struct arena *arena, struct ranked *items,
                           int count) {
    int *indices;
    if (!items || !ARENA_ARRAY(ctx, arena, indices, count)) {
        free(items);
        return NULL;
    }
    qsort(items, (size_t)count, sizeof *items, worst_first);
    for (int i = 0; i < count; i++)
        indices[i] = items[i].index;
    free(items);
    return indices;
}

/* Without a buffer a queue goes by its first level, or else by its first window. */
static bool rank_queues(buftail_context *ctx, struct risk_study *study) {
    const struct network *network = study->evaluation.network;
    struct ranked *items = allocate(ctx, (size_t)network->queue_count, sizeof *items);
    for (int q = 0; items && q < network->named_count; q++) {
        const struct queue_risk *risk = &study->evaluation.risk->queues[q];
        if (!risk->studied)
            continue;
        double other = study->request.extras.level_count > 0    ? risk->tail[0].value
                       : study->request.extras.window_count > 0 ? risk->windows[0].value
                                                                : 0;
        items[study->ranked_count++] =
            (struct ranked){{is_unbounded(&study->evaluation, q) ? 1 : risk->overflow.value, other,
                             network->queues[q].load / network->queues[q].capacity},
                            q};
    }
    study->ranking = sorted_indices(ctx, &study->arena, items, study->ranked_count);
    return study->ranking != NULL;
}

/* The share of its traffic that a class loses, or of its rate that it does not get. */
static double harm_to_class(const struct risk_study *study, int c) {
    const struct traffic_class *traffic = &study->evaluation.network->model->classes[c];
    const struct network_risk *risk = study->evaluation.risk;
    return risk->throughputs && has_throughput(&risk->throughputs[c])
               ? 1 - risk->throughputs[c].rate / traffic->rate
               : risk->class_losses[c].value;
}

static bool rank_classes(buftail_context *ctx, struct risk_study *study) {
    const buftail_model *model = study->evaluation.network->model;
    struct ranked *items = allocate(ctx, (size_t)model->class_count, sizeof *items);
    for (int c = 0; items && c < model->class_count; c++)
        items[c] = (struct ranked){{harm_to_class(study, c), model->classes[c].load, 0}, c};
    study->ranked_class_count = model->class_count;
    study->class_ranking = sorted_indices(ctx, &study->arena, items, model->class_count);
    study->slowest = rank_by_slowdown(ctx, &study->arena, model,
                                      study->evaluation.risk->throughputs, &study->elastic_count);
    return study->class_ranking && study->slowest;
}

static bool check_buffers(buftail_context *ctx, const struct risk_study *study) {
    int unlimited = 0, studied = 0, first = NONE;
    if (first_elastic_class(study->evaluation.network->model))
        return true;
    for (int q = 0; q < study->evaluation.network->named_count; q++) {
        const struct queue *queue = &study->evaluation.network->queues[q];
        if (queue->failed || (study->request.search.wanted && !study->request.search.wanted[q]))
            continue;
        studied++;
        unlimited += isinf(queue->buffer) != 0;
        first = first == NONE && isinf(queue->buffer) ? q : first;
    }
    bool asks_more = (study->request.extras.levels && study->request.extras.level_count > 0) ||
                     (study->windows_asked && study->request.extras.window_count > 0);
    if (unlimited == studied &&
        (!(asks_more || study->buffer_given) || !isnan(study->request.measure.max_overflow)))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "no queue%s has a finite buffer, so none can overflow. Add --buffer, such as "
                    "'--buffer 50ms' or "
                    "'--buffer 32MB'; or, for unlimited buffers, ask for --levels or --windows",
                    study->request.search.wanted ? " that was asked for" : "");
    if (unlimited > 0 && unlimited < studied && !study->buffer_given)
        warn_user(ctx,
                  "%d of %d queues have no buffer size, such as '%s', and are taken to lose "
                  "nothing; --buffer gives them one",
                  unlimited, studied, study->evaluation.network->queues[first].name);
    return true;
}

static void warn_of_slow_start(buftail_context *ctx, const buftail_model *model) {
    static const double NOTABLY_SLOWER = 0.8;
    const struct traffic_class *worst = NULL;
    int count = 0;
    for (const struct traffic_class *traffic = model->classes;
         traffic < model->classes + model->class_count; traffic++) {
        if (!(traffic->service.rtt > 0 &&
              idle_throughput(traffic) < NOTABLY_SLOWER * traffic->rate))
            continue;
        if (count++ == 0 ||
            idle_throughput(traffic) / traffic->rate < idle_throughput(worst) / worst->rate)
            worst = traffic;
    }
    if (worst)
        warn_at(ctx, worst->origin,
                "the transfers of %d class%s are too short to reach their rate, because of slow "
                "start: with a round trip of %s, '%s' gets %s of its %s even on an idle path",
                count, count == 1 ? "" : "es",
                format_quantity(worst->service.rtt, QUANTITY_TIME).text, worst->name,
                format_quantity(idle_throughput(worst), QUANTITY_RATE).text,
                format_quantity(worst->rate, QUANTITY_RATE).text);
}

static bool find_exponents_that_hold(buftail_context *ctx, struct risk_study *study) {
    const struct network *network = study->evaluation.network;
    return !class_beyond_fifo(network->model) || class_without_sessions(network->model) ||
           find_covered_exponents(ctx, network, study->request.search, &study->covered);
}

const struct queue_result *first_level_exponent(const struct risk_study *study, int queue,
                                                int level) {
    const struct analysis *analysis = study->covered.first_level;
    return analysis && analysis->queues[queue].searched && level == study->covered.level
               ? &analysis->queues[queue]
               : NULL;
}

bool is_unstable_queue(const struct risk_study *study, int queue) {
    const struct queue_risk *risk = &study->evaluation.risk->queues[queue];
    return risk->elastic && risk->overflow.method == METHOD_CERTAIN;
}

bool risk_study_run(buftail_context *ctx, struct risk_study *study) {
    struct profiles profiles;
    struct arena scratch = {0};
    bool complete = profiles_find(ctx, &scratch, study->evaluation.network->model, &profiles) &&
                    check_buffers(ctx, study);
    arena_free(&scratch);
    struct evaluation *evaluation = &study->evaluation;
    if (!complete || !evaluate(ctx, &study->request, evaluation) || !rank_queues(ctx, study) ||
        !rank_classes(ctx, study) || !find_exponents_that_hold(ctx, study) ||
        !judge_evaluation(ctx, &study->request.measure, evaluation, false, &study->gates))
        return false;
    warn_of_slow_start(ctx, evaluation->network->model);
    warn_of_failed_gates(ctx, &study->gates);
    return true;
}

void risk_study_free(struct risk_study *study) {
    if (!study)
        return;
    covered_exponents_free(&study->covered);
    evaluation_free(&study->evaluation);
    arena_free(&study->arena);
    free(study);
}
