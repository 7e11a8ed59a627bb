#include "studies/size/overflow_budget.h"

#include "studies/size/budget.h"
#include "studies/size/varied_queue.h"

/* Shares of time add up as they are, and shares of traffic by their loads. */
static double shortfall_of(const struct overflow_sizing *run, double ratio, double load) {
    return fmax(ratio - 1, 0) * (isnan(run->target->measure.max_overflow) ? load : 1);
}

struct shortfall_model {
    const struct overflow_sizing *run;
    bool scaled; /* to the present samples, which know what feeders hold back */
    struct quick_workspace workspace;
    struct network_loads *loads; /* of the present network, over a period; otherwise NULL */
};

static double quick_ratio(buftail_context *ctx, struct shortfall_model *model, int queue,
                          double capacity) {
    if (model->loads) {
        struct varied_queue candidate = {.target = model->run->target,
                                         .cases = model->run->cases,
                                         .loads = model->loads,
                                         .queue = queue};
        return estimate_varied(ctx, &candidate, capacity);
    }
    struct multiplexer traffic = model->run->missed[queue].traffic;
    struct quick_estimate quick = NO_OVERFLOW;
    traffic.capacity = capacity;
    const struct network *network = model->run->sizing->network;
    struct queue varied = network->queues[queue];
    varied.buffer = buffer_at_capacity(network, queue, capacity);
    estimate_as_judged(ctx, network->model, &model->workspace, &traffic, &varied,
                       &model->run->target->measure.scope, &quick);
    return quick_over_limit(&model->run->target->measure, &quick);
}

static double estimate_shortfall(buftail_context *ctx, const struct sizing *sizing, int queue,
                                 double capacity, void *user) {
    struct shortfall_model *model = user;
    const struct judged_queue *before = &sizing->needs[queue].before;
    double ratio = quick_ratio(ctx, model, queue, capacity);
    if (model->scaled && ratio > 0)
        ratio *= upper_over_limit(&model->run->target->measure, before) /
                 quick_ratio(ctx, model, queue, sizing->network->queues[queue].capacity);
    return shortfall_of(model->run, ratio, before->load);
}

/* Spends the budget by one model, and returns the sampled shortfall that is left. */
static double try_spending(buftail_context *ctx, struct overflow_sizing *run, bool scaled) {
    struct shortfall_model model = {.run = run, .scaled = scaled};
    const struct network *present = run->sizing->network;
    model.loads = present->model->history || run->cases ? network_loads_new(ctx, present) : NULL;
    bool spent = keep_going(ctx) && spend_budget(ctx, run->sizing, estimate_shortfall, &model) &&
                 assess(ctx, run, run->sizing->resized);
    quick_workspace_free(&model.workspace);
    network_loads_free(model.loads);
    double sum = 0;
    for (int q = 0; spent && q < run->queue_count; q++) {
        const struct judged_queue *after = &run->sizing->needs[q].after;
        sum += shortfall_of(run, value_over_limit(&run->target->measure, after), after->load);
    }
    return sum;
}

/* A queue behind a narrow feeder loses nothing until the feeder is upgraded. One model counts its
 * loss and the other does not, and sampling decides between their plans. */
bool keep_to_budget(buftail_context *ctx, struct overflow_sizing *run) {
    double unscaled = try_spending(ctx, run, false);
    if (keep_going(ctx) && try_spending(ctx, run, true) > unscaled)
        try_spending(ctx, run, false);
    return keep_going(ctx);
}
