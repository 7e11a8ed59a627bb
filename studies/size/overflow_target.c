#include "studies/size/overflow_target.h"

#include <math.h>

/* Where an interval is only a guide, its upper end must clear the target by this factor. */
static const double DOUBT_FACTOR = 10;

static double cautious_upper_end(const struct figure *figure) {
    return upper_end_holds(figure) ? figure->high : DOUBT_FACTOR * figure->high;
}

static double over_target(const struct overflow_target *target, double overflow, double lost) {
    return fmax(overflow / target->max_overflow, lost / target->max_loss);
}

static double share_of_load(const struct sampled_queue *sampled, double rate) {
    return sampled->load > 0 ? rate / sampled->load : 0;
}

double quick_over_target(const struct overflow_target *target, const struct quick_estimate *quick) {
    return over_target(target, quick->overflow, quick->loss_fraction);
}

double upper_over_target(const struct overflow_target *target,
                         const struct sampled_queue *sampled) {
    return over_target(target, cautious_upper_end(&sampled->overflow),
                       share_of_load(sampled, cautious_upper_end(&sampled->loss_rate)));
}

double value_over_target(const struct overflow_target *target,
                         const struct sampled_queue *sampled) {
    return over_target(target, sampled->overflow.value,
                       share_of_load(sampled, sampled->loss_rate.value));
}

bool has_exponents(const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (model->classes[c].model == TRAFFIC_BURSTS && isfinite(model->classes[c].beta))
            return false;
    return true;
}

bool sample_queues(buftail_context *ctx, const struct overflow_target *target,
                   const struct network *network, const bool *wanted, int threads, unsigned flags,
                   struct sampled_queue *sampled) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct analysis_request search = {
        .wanted = wanted, .effort = target->sampling.effort, .threads = threads};
    bool searches = (flags & FIND_RELEASES) && has_exponents(network->model);
    struct analysis *analysis = searches ? analysis_run(&quiet, network, search) : NULL;
    struct risk_request request = {
        .sampling = target->sampling, .wanted = wanted, .analysis = analysis};
    request.sampling.threads = threads;
    if ((flags & SETTLE) && !isnan(target->max_overflow))
        request.overflow_to_settle = target->max_overflow;
    struct network_risk *risk = keep_going(ctx) ? network_risk_run(ctx, network, request) : NULL;
    for (int q = 0; risk && q < network->queue_count; q++)
        if (!wanted || wanted[q])
            sampled[q] = (struct sampled_queue){risk->queues[q].overflow, risk->queues[q].loss_rate,
                                                network->queues[q].load};
    network_risk_free(risk);
    analysis_free(analysis);
    return keep_going(ctx);
}
