#include "evaluate/comparison.h"

#include "evaluate/utilisation.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

bool side_search(buftail_context *ctx, struct side *side, struct analysis_request request) {
    if (side->network)
        side->analysis = analysis_run(ctx, side->network, request);
    return side->analysis != NULL;
}

bool side_sample(buftail_context *ctx, struct side *side, const struct measure_request *request,
                 struct sampling_request sampling) {
    if (!needs_overflow(request))
        return true;
    struct risk_request asked = {.sampling = sampling, .analysis = side->analysis};
    if (!isnan(request->max_overflow))
        asked.overflow_to_settle = request->max_overflow;
    side->risk = network_risk_run(ctx, side->network, asked);
    return side->risk != NULL;
}

bool is_unbounded(const struct side *side, int queue) {
    return isinf(side->network->queues[queue].buffer) &&
           side->analysis->queues[queue].overload.status == OVERLOAD_UNSTABLE;
}

struct figure side_overflow(const struct side *side, int queue) {
    return is_unbounded(side, queue) ? (struct figure){1, 1, 1, METHOD_EXACT, 0, 0}
                                     : side->risk->queues[queue].overflow;
}

struct overflow_gate judge_side_overflow(buftail_context *ctx,
                                         const struct measure_request *request,
                                         const struct side *side, bool stranded) {
    struct probability_range worst = {0};
    const char *where = "";
    for (int i = 0; side->risk && i < side->analysis->ranked_count; i++) {
        int queue = side->analysis->ranking[i];
        struct probability_range range = gate_range(side_overflow(side, queue));
        /* A sure miss says more than a wide interval. */
        int sign = (range.lower > request->max_overflow) - (worst.lower > request->max_overflow);
        if (sign > 0 || (sign == 0 && range.upper > worst.upper)) {
            worst = range;
            where = side->network->queues[queue].name;
        }
    }
    return judge_overflow(ctx, request, worst, where, stranded);
}

void side_free(struct side *side) {
    free(side->ranking);
    network_risk_free(side->risk);
    analysis_free(side->analysis);
    network_free(side->network);
    buftail_model_free(side->model);
    *side = (struct side){0};
}

struct ranked_queue {
    double overflow, utilisation;
    int queue;
};

static int worst_first(const void *left, const void *right) {
    const struct ranked_queue *a = left, *b = right;
    int sign = order_of(b->overflow, a->overflow);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

static bool rank_side(buftail_context *ctx, enum study_measure measure, struct side *side) {
    size_t count = (size_t)side->analysis->ranked_count;
    struct ranked_queue *ranked = allocate(ctx, count, sizeof *ranked);
    side->ranking = ranked ? allocate(ctx, count, sizeof *side->ranking) : NULL;
    for (size_t i = 0; side->ranking && i < count; i++) {
        int queue = side->analysis->ranking[i];
        ranked[i] =
            (struct ranked_queue){measure == BY_OVERFLOW ? side_overflow(side, queue).value : 0,
                                  utilisation(&side->network->queues[queue]), queue};
    }
    if (side->ranking && measure != BY_EXPONENT)
        qsort(ranked, count, sizeof *ranked, worst_first);
    for (size_t i = 0; side->ranking && i < count; i++)
        side->ranking[i] = ranked[i].queue;
    free(ranked);
    return side->ranking != NULL;
}

static bool index_queues(buftail_context *ctx, const struct side *side, struct name_index *index) {
    for (int i = 0; i < side->analysis->ranked_count; i++) {
        int queue = side->analysis->ranking[i];
        int *place = name_index_place(ctx, index, side->network->queues[queue].name);
        if (!place)
            return false;
        *place = queue;
    }
    return true;
}

static enum trend queue_trend(const struct comparison *comparison, int was, int is) {
    const struct side *before = &comparison->before, *after = &comparison->after;
    if (comparison->request.measure == BY_OVERFLOW)
        return probability_trend(figure_range(side_overflow(before, was)),
                                 figure_range(side_overflow(after, is)),
                                 comparison->min_probability);
    if (comparison->request.measure == BY_UTILISATION)
        return utilisation_trend(utilisation(&before->network->queues[was]),
                                 utilisation(&after->network->queues[is]));
    return range_trend(queue_range(&before->analysis->queues[was]),
                       queue_range(&after->analysis->queues[is]));
}

static enum queue_change change_of(const struct comparison *comparison, struct queue_pair pair) {
    if (pair.before == NONE)
        return QUEUE_ADDED;
    if (pair.after == NONE)
        return QUEUE_REMOVED;
    return (enum queue_change)queue_trend(comparison, pair.before, pair.after);
}

/* Improvements and removals are ranked by what they were, and all others by what they became. */
static void list_change(struct comparison *comparison, const struct name_index *before,
                        const struct name_index *after, enum queue_change change) {
    bool by_past = change == QUEUE_BETTER || change == QUEUE_REMOVED;
    const struct side *side = by_past ? &comparison->before : &comparison->after;
    for (int i = 0; i < side->analysis->ranked_count; i++) {
        int queue = side->ranking[i];
        const char *name = side->network->queues[queue].name;
        int other = name_index_find(by_past ? after : before, name, strlen(name));
        struct queue_pair pair = {name, by_past ? queue : other, by_past ? other : queue, change};
        if (change_of(comparison, pair) == change) {
            comparison->pairs[comparison->pair_count++] = pair;
            comparison->counts[change]++;
        }
    }
}

bool compare_sides(buftail_context *ctx, struct comparison *comparison) {
    struct name_index before = {0}, after = {0};
    int most = comparison->before.analysis->ranked_count + comparison->after.analysis->ranked_count;
    comparison->pairs = allocate(ctx, (size_t)most, sizeof *comparison->pairs);
    enum study_measure measure = comparison->request.measure;
    bool ready = comparison->pairs && rank_side(ctx, measure, &comparison->before) &&
                 rank_side(ctx, measure, &comparison->after) &&
                 index_queues(ctx, &comparison->before, &before) &&
                 index_queues(ctx, &comparison->after, &after);
    for (enum queue_change change = 0; ready && change < QUEUE_CHANGES; change++)
        list_change(comparison, &before, &after, change);
    name_index_free(&before);
    name_index_free(&after);
    return ready;
}

void comparison_free(struct comparison *comparison) {
    free(comparison->pairs);
    side_free(&comparison->after);
    side_free(&comparison->before);
}

enum trend comparison_trend(const struct comparison *comparison) {
    const struct side *before = &comparison->before, *after = &comparison->after;
    if (comparison->request.measure == BY_EXPONENT)
        return range_trend(weakest_range(before->analysis), weakest_range(after->analysis));
    if (before->analysis->ranked_count == 0 || after->analysis->ranked_count == 0)
        return TREND_UNDECIDED;
    return queue_trend(comparison, before->ranking[0], after->ranking[0]);
}
