#include "studies/simulate.h"

#include <math.h>
#include <stdlib.h>

#include "evaluate/evaluation.h"

static const double MOST_CHORD_GAP = 0.25;

static enum agreement agreement_of(struct tail_slope slope, const struct queue_result *predicted) {
    if (!predicted || isnan(slope.value) || isinf(predicted->tail_exponent))
        return AGREEMENT_UNKNOWN;
    if (slope.high < -predicted->tail_exponent)
        return AGREEMENT_STEEPER;
    return slope.low > -predicted->floor ? AGREEMENT_FLATTER : AGREEMENT_WITHIN;
}

static struct compared_queue compare_queue(const struct simulation_study *study, int q) {
    const struct queue *queue = &study->network->queues[q];
    const struct simulated_queue *simulated = &study->simulation->queues[q];
    const struct queue_result *predicted = study->analysis ? &study->analysis->queues[q] : NULL;
    bool overloaded =
        predicted ? predicted->overload.status == OVERLOAD_UNSTABLE : queue->load > queue->capacity;
    struct compared_queue compared = {.queue = q,
                                      .simulated = simulated,
                                      .predicted = predicted,
                                      .slope = overloaded ? NO_SLOPE : simulated->slope,
                                      .utilisation = queue->load / queue->capacity,
                                      .unstable = overloaded && isinf(queue->buffer) &&
                                                  !simulated->has_elastic,
                                      .unsettled_level = NAN};
    compared.agreement = agreement_of(compared.slope, predicted);
    compared.curved = compared.slope.chord < compared.slope.low - MOST_CHORD_GAP ||
                      compared.slope.chord > compared.slope.high + MOST_CHORD_GAP;
    double drained = fabs(queue->capacity - queue->load) * study->simulation->warm_up;
    for (int i = simulated->level_count - 1; i >= 0; i--) {
        const struct tail_point *point = &simulated->tail[i];
        compared.weak_levels += point->probability.few_events;
        if (!compared.unstable && point->probability.events > 0 && point->level > drained)
            compared.unsettled_level = point->level;
    }
    return compared;
}

static int busiest_first(const void *left, const void *right) {
    const struct compared_queue *a = left, *b = right;
    double busy_a = fmax(a->simulated->busy.value, a->simulated->overflow.value);
    double busy_b = fmax(b->simulated->busy.value, b->simulated->overflow.value);
    if (busy_a != busy_b)
        return busy_a > busy_b ? -1 : 1;
    if (a->utilisation != b->utilisation)
        return a->utilisation > b->utilisation ? -1 : 1;
    return a->queue - b->queue;
}

static bool compare_queues(buftail_context *ctx, struct simulation_study *study,
                           const bool *wanted) {
    study->queues = allocate(ctx, (size_t)study->network->queue_count, sizeof *study->queues);
    if (!study->queues)
        return false;
    for (int q = 0; q < study->network->named_count; q++)
        if (!study->network->queues[q].failed && (!wanted || wanted[q]))
            study->queues[study->queue_count++] = compare_queue(study, q);
    qsort(study->queues, (size_t)study->queue_count, sizeof *study->queues, busiest_first);
    return true;
}

/* Default levels end where the events run out, so only those asked for deserve this. */
static void warn_of_weak_levels(buftail_context *ctx, const struct simulation_study *study) {
    int weak = 0, all = 0;
    for (int i = 0; i < study->queue_count; i++) {
        weak += study->queues[i].weak_levels;
        all += study->queues[i].simulated->level_count;
    }
    if (weak > 0)
        warn_user(ctx,
                  "too few separate events support %d of the %d probabilities asked for; lengthen "
                  "--time or lower --levels",
                  weak, all);
}

struct simulation_study *study_by_simulation(buftail_context *ctx, struct network *network,
                                             struct simulation_request request,
                                             struct analysis_request search) {
    struct simulation_study *study = allocate(ctx, 1, sizeof *study);
    if (!study) {
        network_free(network);
        return NULL;
    }
    study->network = network;
    study->seed = request.seed;
    study->simulation = simulation_run(ctx, network, request);
    if (study->simulation)
        study->slowest = rank_by_slowdown(ctx, &study->simulation->arena, network->model,
                                          study->simulation->throughputs, &study->elastic_count);
    if (!study->slowest || !predict_exponents(ctx, network, search, &study->analysis) ||
        !compare_queues(ctx, study, search.wanted)) {
        simulation_study_free(study);
        return NULL;
    }
    if (request.level_count > 0)
        warn_of_weak_levels(ctx, study);
    return study;
}

void simulation_study_free(struct simulation_study *study) {
    if (!study)
        return;
    free(study->queues);
    analysis_free(study->analysis);
    simulation_free(study->simulation);
    network_free(study->network);
    free(study);
}
