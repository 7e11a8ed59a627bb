#include "studies/size/size.h"

#include "evaluate/utilisation.h"
#include "studies/size/by_overflow.h"
#include "studies/size/by_peak.h"
#include "support/order.h"

#include <stdlib.h>

struct ranked_need {
    int queue;
    double keys[4]; /* the largest come first */
};

static int by_keys(const void *left, const void *right) {
    const struct ranked_need *a = left, *b = right;
    int sign = 0;
    for (size_t i = 0; !sign && i < COUNT_OF(a->keys); i++)
        sign = order_of(b->keys[i], a->keys[i]);
    return sign ? sign : a->queue - b->queue;
}

static struct ranked_need rank_need(const struct sizing *sizing, int queue) {
    const struct queue_need *need = &sizing->needs[queue];
    double present = sizing->network->queues[queue].capacity;
    double overflow = need->before.overflow.value;
    if (is_upgraded(sizing, queue))
        return (struct ranked_need){queue, {2, need->needed / present, overflow}};
    if (need->falls_short)
        return (struct ranked_need){
            queue, {1, overflow, isnan(need->enough) ? 0 : need->enough / present}};
    double urgency = isnan(need->months) ? 0 : -need->months;
    return (struct ranked_need){queue, {0, urgency, overflow, need->needed / present}};
}

static bool rank_needs(buftail_context *ctx, struct sizing *sizing) {
    int count = sizing->network->named_count;
    struct ranked_need *ranked;
    if (!ARENA_ARRAY(ctx, &sizing->arena, ranked, count) ||
        !ARENA_ARRAY(ctx, &sizing->arena, sizing->order, count))
        return false;
    for (int q = 0; q < count; q++) {
        ranked[q] = rank_need(sizing, q);
        sizing->upgrade_count += is_upgraded(sizing, q);
        sizing->short_count += sizing->needs[q].falls_short;
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_keys);
    for (int i = 0; i < count; i++)
        sizing->order[i] = ranked[i].queue;
    return true;
}

static bool prepare(buftail_context *ctx, const buftail_model *model, struct sizing *sizing) {
    struct ports *ports = &sizing->request.ports;
    ports->items =
        arena_copy(ctx, &sizing->arena, ports->items, (size_t)ports->count, sizeof *ports->items);
    sizing->network = network_build(ctx, model, 0);
    if (!sizing->network ||
        !ARENA_ARRAY(ctx, &sizing->arena, sizing->needs, sizing->network->queue_count))
        return false;
    warn_of_mixed_units(ctx, sizing->network);
    for (int q = 0; q < sizing->network->named_count; q++)
        sizing->needs[q] = (struct queue_need){.enough = NAN,
                                               .months = NAN,
                                               .months_after = NAN,
                                               .buffer_remedy = NAN,
                                               .rate_remedy = NAN};
    return keep_going(ctx);
}

/* Only a target for the exponent needs one. */
static bool note_weakest(buftail_context *ctx, const struct size_request *request,
                         const struct network *network, struct weakest *weakest) {
    weakest->exponent = (struct exponent_range){NAN, NAN};
    return (request->measure != BY_EXPONENT && class_without_exponent(network->model)) ||
           find_weakest_with(ctx, network, request->analysis.effort, weakest);
}

static bool run(buftail_context *ctx, const buftail_model *model, struct sizing *sizing) {
    const struct size_request *request = &sizing->request;
    if (!prepare(ctx, model, sizing) ||
        !note_weakest(ctx, request, sizing->network, &sizing->before) ||
        !(request->measure == BY_OVERFLOW ? size_by_overflow : size_by_peak)(ctx, sizing) ||
        !note_weakest(ctx, request, sizing->resized, &sizing->after))
        return false;
    if (sizing->stranding_count > 0)
        warn_user(ctx, "%d of %d failures cut traffic off, which no capacity can help",
                  sizing->stranding_count, sizing->outage_count);
    return rank_needs(ctx, sizing);
}

struct sizing *sizing_run(buftail_context *ctx, const buftail_model *model,
                          const struct size_request *request) {
    struct sizing *sizing = allocate(ctx, 1, sizeof *sizing);
    if (!sizing)
        return NULL;
    sizing->request = *request;
    if (run(ctx, model, sizing))
        return sizing;
    sizing_free(sizing);
    return NULL;
}

void sizing_free(struct sizing *sizing) {
    if (!sizing)
        return;
    network_free(sizing->resized);
    buftail_model_free(sizing->resized_model);
    network_free(sizing->network);
    arena_free(&sizing->arena);
    free(sizing);
}
