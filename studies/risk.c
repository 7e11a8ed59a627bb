#include "studies/risk.h"

#include "risk/network_loads.h"
#include "studies/simulate.h"
#include "support/order.h"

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
    const struct network *network = study->network;
    struct ranked *items = allocate(ctx, (size_t)network->queue_count, sizeof *items);
    for (int q = 0; items && q < network->queue_count; q++) {
        const struct queue_risk *risk = &study->risk->queues[q];
        if (!risk->studied)
            continue;
        double other = study->request.level_count > 0    ? risk->tail[0].value
                       : study->request.window_count > 0 ? risk->windows[0].value
                                                         : 0;
        items[study->ranked_count++] = (struct ranked){
            {risk->overflow.value, other, network->queues[q].load / network->queues[q].capacity},
            q};
    }
    study->ranking = sorted_indices(ctx, &study->arena, items, study->ranked_count);
    return study->ranking != NULL;
}

static bool rank_classes(buftail_context *ctx, struct risk_study *study) {
    const buftail_model *model = study->network->model;
    struct ranked *items = allocate(ctx, (size_t)model->class_count, sizeof *items);
    for (int c = 0; items && c < model->class_count; c++)
        items[c] =
            (struct ranked){{study->risk->class_losses[c].value, model->classes[c].load, 0}, c};
    study->ranked_class_count = model->class_count;
    study->class_ranking = sorted_indices(ctx, &study->arena, items, model->class_count);
    return study->class_ranking != NULL;
}

static bool check_buffers(buftail_context *ctx, const struct risk_study *study) {
    int unlimited = 0, studied = 0, first = NONE;
    for (int q = 0; q < study->network->queue_count; q++) {
        const struct queue *queue = &study->network->queues[q];
        if (queue->failed || (study->request.wanted && !study->request.wanted[q]))
            continue;
        studied++;
        unlimited += isinf(queue->buffer) != 0;
        first = first == NONE && isinf(queue->buffer) ? q : first;
    }
    bool asks_more = (study->request.levels && study->request.level_count > 0) ||
                     (study->windows_asked && study->request.window_count > 0);
    if (unlimited == studied &&
        (!(asks_more || study->buffer_given) || !isnan(study->limit.max_overflow)))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "no queue%s has a finite buffer, so none can overflow. Add --buffer, such as "
                    "'--buffer 50ms' or "
                    "'--buffer 32MB'; or, for unlimited buffers, ask for --levels or --windows",
                    study->request.wanted ? " that was asked for" : "");
    if (unlimited > 0 && unlimited < studied && !study->buffer_given)
        warn_user(ctx,
                  "%d of %d queues have no buffer size, such as '%s', and are taken to lose "
                  "nothing; --buffer gives them one",
                  unlimited, studied, study->network->queues[first].name);
    return true;
}

static void judge(buftail_context *ctx, struct risk_study *study) {
    struct probability_range worst = {0};
    const char *where = "";
    for (int i = 0; i < study->ranked_count; i++) {
        const struct figure *overflow = &study->risk->queues[study->ranking[i]].overflow;
        /* A doubtful upper end cannot pass, and a queue that is known to fail says more. */
        struct probability_range range = {overflow->value, overflow->low,
                                          upper_end_holds(overflow) ? overflow->high : 1};
        bool decides =
            (range.lower > study->limit.max_overflow) != (worst.lower > study->limit.max_overflow)
                ? range.lower > worst.lower
                : range.upper > worst.upper;
        if (i == 0 || decides) {
            worst = range;
            where = study->network->queues[study->ranking[i]].name;
        }
    }
    study->gate = judge_overflow(ctx, &study->limit, worst, where, false);
}

bool risk_study_run(buftail_context *ctx, struct risk_study *study) {
    struct profiles profiles;
    struct arena scratch = {0};
    bool complete =
        profiles_find(ctx, &scratch, study->network->model, &profiles) && check_buffers(ctx, study);
    arena_free(&scratch);
    if (!complete || !predict_exponents(ctx, study->network, study->search, &study->analysis))
        return false;
    struct risk_request *request = &study->request;
    request->analysis = study->analysis;
    if (!isnan(study->limit.max_overflow)) {
        request->overflow_to_settle = study->limit.max_overflow;
        request->sampling.min_probability =
            fmin(request->sampling.min_probability, study->limit.max_overflow);
    }
    study->risk = network_risk_run(ctx, study->network, *request);
    if (!study->risk || !rank_queues(ctx, study) || !rank_classes(ctx, study))
        return false;
    judge(ctx, study);
    return true;
}

void risk_study_free(struct risk_study *study) {
    if (!study)
        return;
    network_risk_free(study->risk);
    analysis_free(study->analysis);
    network_free(study->network);
    arena_free(&study->arena);
    free(study);
}
