#include "evaluate/overflow/judged.h"

#include "evaluate/utilisation.h"
#include "fixedpoint/fixed_point.h"
#include "topology/loads/variant.h"
#include "topology/service.h"

#include <stdlib.h>

#define SURE_OVERFLOW ((struct quick_estimate){0, 1, 1, 1})

/* With no spare rate at all, an unlimited backlog grows without bound too. */
static bool is_overloaded(const struct queue *queue, double input) {
    return overloads(input, queue->capacity) ||
           (isinf(queue->buffer) && reaches(input, queue->capacity) &&
            !overloads(queue->load, queue->capacity));
}

/* One flag for each queue, for free(). */
static bool *find_overloaded(buftail_context *ctx, const struct network *network) {
    bool *overloaded = allocate(ctx, (size_t)network->queue_count, sizeof *overloaded);
    if (!overloaded || !reaches(peak_utilisation(network), 1))
        return overloaded;
    struct fixed_point *point = fixed_point_new(ctx, network);
    if (point && fixed_point_solve(ctx, point, NULL, 0))
        for (int q = 0; q < network->queue_count; q++)
            overloaded[q] = reaches(utilisation(&network->queues[q]), 1) &&
                            is_overloaded(&network->queues[q], fixed_point_input(point, q));
    fixed_point_free(point);
    return overloaded;
}

static bool lacks_buffer(const struct queue *queue) {
    return queue->buffer_is_missing && queue->load > 0;
}

static bool without_missing_buffers(buftail_context *ctx, const struct network *network,
                                    struct network_variant *variant) {
    if (!variant_begin(ctx, network, variant))
        return false;
    for (int q = 0; q < network->queue_count; q++)
        if (network->queues[q].buffer_is_missing)
            variant->network.queues[q].buffer = 0;
    return true;
}

static struct figure as_upper_bound(struct figure figure) {
    figure.low = figure.method == METHOD_FORMULA ? figure.low : 0;
    figure.doubts |=
        figure.method == METHOD_SAMPLED || figure.method == METHOD_QUICK ? DOUBT_NO_BUFFER : 0;
    return figure;
}

/* The figures of the worst of these levels. Only traffic up to a level can overload it. */
static struct judged_queue of_levels(const struct queue *queue, const struct queue_risk *risk,
                                     const unsigned *levels, int q, bool overloaded) {
    struct judged_queue worst = {0};
    if (!levels || (levels[q] && !risk->priorities))
        return (struct judged_queue){risk->overflow, risk->loss_rate, queue->load,
                                     queue->load,    overloaded,      risk->elastic};
    double load = 0;
    for (int i = 0; i < risk->priority_count; i++) {
        const struct priority_risk *own = &risk->priorities[i];
        load += own->load;
        if (levels[q] >> own->level & 1 && own->overflow.high >= worst.overflow.high)
            worst = (struct judged_queue){own->overflow,
                                          own->loss_rate,
                                          own->load,
                                          own->load,
                                          overloaded && reaches(load, queue->capacity),
                                          own->elastic};
    }
    return worst;
}

static bool bound_missing(buftail_context *ctx, const struct network *network,
                          struct risk_request request, const struct network_risk *risk,
                          const unsigned *levels, struct judged_queue *judged) {
    struct network_variant variant = {0};
    bool *wanted = allocate(ctx, (size_t)network->queue_count, sizeof *wanted), any = false;
    for (int q = 0; wanted && q < network->queue_count; q++)
        any |= wanted[q] = risk->queues[q].studied && lacks_buffer(&network->queues[q]) &&
                           !judged[q].is_overloaded && risk->queues[q].elastic != ALL_ELASTIC;
    struct network_risk *bare =
        any && without_missing_buffers(ctx, network, &variant)
            ? engine_for(network->model)
                  ->run(ctx, &variant.network,
                        (struct risk_request){.sampling = request.sampling,
                                              .wanted = wanted,
                                              .slots = request.slots,
                                              .overflow_to_settle = request.overflow_to_settle})
            : NULL;
    for (int q = 0; bare && q < network->queue_count; q++)
        if (wanted[q]) {
            struct judged_queue worst =
                of_levels(&network->queues[q], &bare->queues[q], levels, q, false);
            judged[q].overflow = as_upper_bound(worst.overflow);
            judged[q].loss_rate = as_upper_bound(worst.loss_rate);
        }
    network_risk_free(bare);
    variant_free(&variant);
    free(wanted);
    return keep_going(ctx);
}

/* Over a period, an unlimited buffer counts as overflowing in the slots that overload it. */
static void judge_by_readings(const struct queue *queue, const struct readings *readings,
                              struct judged_queue *judged) {
    double share = readings->overloaded;
    judged->is_overloaded = overloads(readings->mean, queue->capacity);
    if (isinf(queue->buffer) && share > 0)
        judged->overflow = (struct figure){share, share, share, METHOD_CERTAIN, 0, 0};
}

bool judge_queues(buftail_context *ctx, const struct network *network, struct risk_request request,
                  const struct network_risk *risk, bool bounds_missing,
                  const struct traffic_scope *scope, struct judged_queue *judged) {
    unsigned *levels = is_narrowed(scope) ? levels_in_scope(ctx, network, scope) : NULL;
    bool *overloaded = keep_going(ctx) ? find_overloaded(ctx, network) : NULL;
    for (int q = 0; overloaded && q < network->queue_count; q++) {
        const struct queue *queue = &network->queues[q];
        if (!risk->queues[q].studied)
            continue;
        judged[q] = of_levels(
            queue, &risk->queues[q], levels, q,
            overloaded[q] || (risk->queues[q].elastic && reaches(queue->load, queue->capacity)));
        judged[q].mean_load = mean_offered_load(queue, &risk->queues[q]) *
                              (queue->load > 0 ? judged[q].load / queue->load : 0);
        if (risk->queues[q].period)
            judge_by_readings(queue, &risk->queues[q].period->readings, &judged[q]);
        else if (judged[q].is_overloaded && isinf(queue->buffer))
            judged[q].overflow = CERTAIN;
    }
    free(overloaded);
    if (keep_going(ctx) && bounds_missing)
        bound_missing(ctx, network, request, risk, levels, judged);
    free(levels);
    return keep_going(ctx);
}

static bool screen_all_traffic(buftail_context *ctx, const struct network *network,
                               const bool *wanted, bool bounds_missing, struct screening *found) {
    struct network_variant variant = {0};
    if (!bounds_missing || without_missing_buffers(ctx, network, &variant))
        engine_for(network->model)
            ->screen(ctx, bounds_missing ? &variant.network : network, wanted, found);
    variant_free(&variant);
    bool *overloaded = keep_going(ctx) ? find_overloaded(ctx, network) : NULL;
    for (int q = 0; overloaded && q < network->queue_count && !network->model->history; q++)
        if (overloaded[q] && isinf(network->queues[q].buffer))
            found[q] = (struct screening){SURE_OVERFLOW, SURE_OVERFLOW};
    free(overloaded);
    return keep_going(ctx);
}

bool screen_queues(buftail_context *ctx, const struct network *network, const bool *wanted,
                   bool bounds_missing, const struct traffic_scope *scope,
                   struct screening *found) {
    if (!is_narrowed(scope))
        return screen_all_traffic(ctx, network, wanted, bounds_missing, found);
    struct network_variant variant = {0};
    unsigned *levels = levels_in_scope(ctx, network, scope);
    if (levels && variant_up_to_level(ctx, network, scope->last_level, &variant) &&
        screen_all_traffic(ctx, &variant.network, wanted, bounds_missing, found))
        for (int q = 0; q < network->queue_count; q++)
            if (wanted[q] && !levels[q])
                found[q] = (struct screening){NO_OVERFLOW, NO_OVERFLOW};
    variant_free(&variant);
    free(levels);
    return keep_going(ctx);
}

bool estimate_as_judged(buftail_context *ctx, const buftail_model *model,
                        struct quick_workspace *workspace, const struct multiplexer *mux,
                        const struct queue *queue, const struct traffic_scope *scope,
                        struct quick_estimate *estimate) {
    struct traffic_class *classes = allocate(ctx, (size_t)mux->class_count, sizeof *classes);
    struct multiplexer met = {classes, 0, mux->capacity};
    for (int i = 0; classes && i < mux->class_count; i++)
        if (!is_narrowed(scope) || class_level(&mux->classes[i]) <= scope->last_level)
            classes[met.class_count++] = mux->classes[i];
    *estimate = SURE_OVERFLOW;
    bool done = classes &&
                ((isinf(queue->buffer) && reaches(multiplexer_load(&met), met.capacity)) ||
                 steady_engine_for(model)->estimate(
                     ctx, workspace, &met, queue->buffer_is_missing ? 0 : queue->buffer, estimate));
    free(classes);
    return done;
}

static void warn_of_unlimited(buftail_context *ctx, const struct network *network, bool missing) {
    const struct queue *busiest = NULL;
    int count = 0;
    for (const struct queue *queue = network->queues;
         queue < network->queues + network->named_count; queue++) {
        if (isfinite(queue->buffer) || !(queue->load > 0) || queue->buffer_is_missing != missing)
            continue;
        count++;
        if (!busiest || utilisation(queue) > utilisation(busiest))
            busiest = queue;
    }
    if (busiest && missing)
        warn_user(
            ctx,
            "%d loaded queue%s no buffer size; the busiest is '%s', at %.1f%%. Gates and searches "
            "take the worst case, which is no buffer at all. --buffer gives them one",
            count, count == 1 ? " has" : "s have", busiest->name, 100 * utilisation(busiest));
    else if (busiest)
        warn_user(ctx,
                  "%d loaded queue%s an unlimited buffer, which never overflows unless mean "
                  "traffic overloads it; the busiest is '%s', at %.1f%%",
                  count, count == 1 ? " has" : "s have", busiest->name, 100 * utilisation(busiest));
}

bool require_buffers(buftail_context *ctx, const struct network *network) {
    if (first_elastic_class(network->model))
        return true;
    bool any = false;
    for (int q = 0; q < network->queue_count; q++)
        any |= isfinite(network->queues[q].buffer);
    if (!any)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "no queue has a buffer to overflow; give one with --buffer, such as 50ms or "
                    "32MB, or judge by --measure exponent");
    warn_of_unlimited(ctx, network, true);
    warn_of_unlimited(ctx, network, false);
    return true;
}

static double over_limit(const struct measure_request *limits, double overflow, double lost) {
    return fmax(overflow / limits->max_overflow, lost / limits->max_loss);
}

double quick_over_limit(const struct measure_request *limits, const struct quick_estimate *quick) {
    return over_limit(limits, quick->overflow, quick->loss_fraction);
}

/* An overloaded queue misses any limit. */
static double judged_over_limit(const struct measure_request *limits,
                                const struct judged_queue *judged, double overflow,
                                double loss_rate) {
    static const double CLEAR_MISS = 2;
    double ratio =
        over_limit(limits, overflow, judged->mean_load > 0 ? loss_rate / judged->mean_load : 0);
    return judged->is_overloaded && ratio <= 1 ? CLEAR_MISS : ratio;
}

double upper_over_limit(const struct measure_request *limits, const struct judged_queue *judged) {
    return judged_over_limit(limits, judged, cautious_upper_end(&judged->overflow),
                             cautious_upper_end(&judged->loss_rate));
}

double value_over_limit(const struct measure_request *limits, const struct judged_queue *judged) {
    return judged_over_limit(limits, judged, judged->overflow.value, judged->loss_rate.value);
}

bool is_nearer_to_failing(const struct judged_queue *queue, const struct judged_queue *other,
                          double max_overflow) {
    bool misses = queue->is_overloaded || queue->overflow.low > max_overflow;
    if (misses != (other->is_overloaded || other->overflow.low > max_overflow))
        return misses;
    return cautious_upper_end(&queue->overflow) > cautious_upper_end(&other->overflow);
}
