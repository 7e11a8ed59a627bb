#include "evaluate/period/anchors.h"

#include "evaluate/period/hidden.h"
#include "support/parallel.h"

#include <stdlib.h>

/* Shared anchors lie at loads that are this factor apart. */
static const double LOAD_RATIO = 1.04;
static const double REFINEMENT = 3;
enum { MOST_STEPS = 1000 };

int anchor_for(buftail_context *ctx, struct anchors *anchors, int queue, struct slot_load at,
               bool is_fine) {
    const struct queue_survey *surveyed = &anchors->survey->queues[queue];
    struct anchor anchor = {.event = surveyed->event, .at = at, .is_fine = is_fine};
    int place = at.slot, known = anchors->index.count;
    if (!anchors->survey->series.queues[queue].is_fed) {
        double steps = fmin(
            MOST_STEPS,
            fmax(-MOST_STEPS, ceil(log(at.load / surveyed->curve->capacity) / log(LOAD_RATIO))));
        anchor.event = surveyed->curve->event;
        anchor.at = (struct slot_load){NONE, surveyed->curve->capacity * pow(LOAD_RATIO, steps)};
        place = (int)steps + MOST_STEPS;
    }
    int number = child_index_add(ctx, &anchors->index, anchor.event.queue, 2 * place + is_fine);
    if (number != known)
        return number;
    if (!RESERVE(ctx, anchors->items, anchors->room, number + 1)) {
        anchors->index.count--;
        return NONE;
    }
    anchor.quick = curve_at(surveyed->curve, anchor.at.load);
    anchors->items[number] = anchor;
    return number;
}

/* Sessions and their constant stream count together. */
static void share_losses(buftail_context *ctx, const struct network_series *series,
                         const struct network *network, const struct network_risk *risk,
                         struct anchor *anchor) {
    const struct queue_series *queue = &series->queues[anchor->event.queue];
    const buftail_model *model = series->network->model;
    double total = 0;
    anchor->profile_losses =
        allocate(ctx, (size_t)queue->profile_count, sizeof *anchor->profile_losses);
    if (!anchor->profile_losses)
        return;
    for (int c = 0; c < network->model->class_count; c++) {
        double lost = risk->class_losses[c].value * network->model->classes[c].load;
        int own = c % model->class_count;
        for (int i = 0; lost > 0 && i < queue->profile_count; i++)
            if (queue->profiles[i].profile == series->profiles.of_class[own] &&
                queue->profiles[i].varies == (model->classes[own].series != NULL)) {
                anchor->profile_losses[i] += lost;
                total += lost;
            }
    }
    for (int i = 0; total > 0 && i < queue->profile_count; i++)
        anchor->profile_losses[i] /= total;
}

static struct risk_request request_for(const struct risk_request *asked,
                                       const struct anchor *anchor, const bool *wanted,
                                       const struct buffer_size *level) {
    enum event_kind kind = anchor->event.kind;
    struct risk_request request = {.sampling = asked->sampling,
                                   .wanted = wanted,
                                   .levels = level,
                                   .level_count = kind == EVENT_BACKLOG,
                                   .windows = &anchor->event.length,
                                   .window_count = kind == EVENT_WINDOW,
                                   .analysis = asked->analysis,
                                   .class_losses = asked->class_losses && kind == EVENT_OVERFLOW,
                                   .regulated_window = asked->regulated_window};
    request.sampling.threads = 1;
    request.sampling.precision /= anchor->is_fine ? REFINEMENT : 1;
    return request;
}

static void sample_anchor(buftail_context *ctx, void *user, int item, int worker) {
    const struct anchors *anchors = user;
    const struct network_series *series = &anchors->survey->series;
    struct anchor *anchor = &anchors->items[item];
    struct rare_event event = anchor->event;
    double busy = series->queues[event.queue].busy;
    struct slot_choice choice = {anchor->at.slot,
                                 anchor->at.slot == NONE && busy > 0 ? anchor->at.load / busy : 1,
                                 split_for(series, event.queue, anchor->at.load, event.length)};
    struct network_variant variant;
    struct network_risk *risk = NULL;
    bool *wanted;
    buftail_context quiet;
    (void)worker;
    context_init_quiet(&quiet, ctx);
    if (network_in_slot(ctx, series->network, choice, &variant) &&
        ARENA_ARRAY(ctx, &variant.arena, wanted, variant.network.queue_count)) {
        wanted[event.queue] = true;
        /* A queue's own buffer has no bearing on its input, and this spares its overflow. */
        if (event.kind == EVENT_WINDOW)
            variant.network.queues[event.queue].buffer = INFINITY;
        risk = engine_for(&variant.model)
                   ->run(&quiet, &variant.network,
                         request_for(anchors->survey->request, anchor, wanted,
                                     &(struct buffer_size){event.level, false}));
    }
    if (risk) {
        const struct queue_risk *found = &risk->queues[event.queue];
        anchor->found = *found;
        if (event.kind != EVENT_OVERFLOW)
            anchor->found.overflow =
                event.kind == EVENT_BACKLOG ? found->tail[0] : found->windows[0];
        if (risk->class_losses)
            share_losses(ctx, series, &variant.network, risk, anchor);
    }
    network_risk_free(risk);
    variant_free(&variant);
}

bool sample_anchors(buftail_context *ctx, struct anchors *anchors) {
    struct parallel_loop loop = {.first = anchors->sampled_count,
                                 .end = anchors->index.count,
                                 .threads = anchors->survey->request->sampling.threads,
                                 .run = sample_anchor,
                                 .user = anchors,
                                 .task = "sampling slots"};
    anchors->sampled_count = anchors->index.count;
    return parallel_for(ctx, loop);
}

void anchors_free(struct anchors *anchors) {
    for (int i = 0; i < anchors->index.count; i++)
        free(anchors->items[i].profile_losses);
    free(anchors->items);
    child_index_free(&anchors->index);
}
