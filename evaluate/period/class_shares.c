#include "evaluate/period/class_shares.h"

static int profile_place(const struct network_series *series, int queue, int traffic) {
    const struct queue_series *own = &series->queues[queue];
    bool varies = series->network->model->classes[traffic].series != NULL;
    for (int i = 0; i < own->profile_count; i++)
        if (own->profiles[i].profile == series->profiles.of_class[traffic] &&
            own->profiles[i].varies == varies)
            return i;
    return NONE;
}

/* Those of the middle anchor, with the sessions that its constant streams stand for. */
static void name_causes(const struct period_survey *survey, const struct anchor *anchor, int queue,
                        struct queue_risk *risk) {
    const buftail_model *model = survey->series.network->model;
    for (const struct overflow_cause *found = anchor->found.causes;
         found < anchor->found.causes + anchor->found.cause_count; found++) {
        int place = found->traffic < model->class_count
                        ? profile_place(&survey->series, queue, found->traffic)
                        : NONE;
        if (place == NONE)
            continue;
        const struct queue_profile *own = &survey->series.queues[queue].profiles[place];
        double usual = own->varies ? anchor->at.load * own->load / survey->series.queues[queue].busy
                                   : own->load;
        risk->causes[risk->cause_count++] =
            (struct overflow_cause){own->profile, own->traffic, own->class_count, usual,
                                    usual + found->rate - found->usual_rate};
    }
}

/* A profile's part of the loss over its part of the load. */
static double loss_bias(const struct anchors *anchors, const struct calibration *calibration,
                        int queue, int traffic) {
    const struct queue_series *own = &anchors->survey->series.queues[queue];
    int place = profile_place(&anchors->survey->series, queue, traffic);
    double part = 0, total = 0;
    for (int k = 0; anchors->survey->queues[queue].curve && k < calibration->count; k++) {
        const double *losses = anchors->items[calibration->anchors[k]].profile_losses;
        for (int i = 0; losses && i < own->profile_count; i++) {
            part += i == place ? losses[i] : 0;
            total += losses[i];
        }
    }
    return total > 0 ? part / total / (own->profiles[place].load / (own->busy + own->steady)) : 1;
}

/* A flow's part of a queue's load, while that queue overflows. */
static double part_of_load(const struct period_survey *survey, int queue, int flow) {
    const struct network *network = survey->series.network;
    const struct queue_survey *surveyed = &survey->queues[queue];
    const struct traffic_class *traffic = flow_class(network, flow);
    if (!surveyed->curve)
        return network->flows[flow].load / network->queues[queue].load;
    double part = 0;
    for (const struct slot_load *at = surveyed->typical; at < surveyed->typical + TYPICAL_SLOTS;
         at++) {
        double load = at->load + survey->series.queues[queue].steady;
        part += load > 0 ? class_load_in_slot(traffic, at->slot) / load : 0;
    }
    return part / TYPICAL_SLOTS * network->flows[flow].load / traffic->load;
}

static void add_flow_loss(const struct anchors *anchors, const struct calibration *calibrations,
                          int flow, struct network_risk *risk) {
    const struct network *network = anchors->survey->series.network;
    int traffic = network->flows[flow].traffic;
    struct figure *sum = &risk->class_losses[traffic];
    for (int s = network->flows[flow].last_stage; s != NONE; s = network->stages[s].parent) {
        int q = network->stages[s].queue;
        struct figure lost = risk->queues[q].loss_rate;
        if (!anchors->survey->queues[q].is_wanted || !(lost.high > 0))
            continue;
        double factor = loss_bias(anchors, &calibrations[q], q, traffic) *
                        part_of_load(anchors->survey, q, flow) /
                        class_mean_load(flow_class(network, flow));
        sum->doubts |= factor * lost.value > 0.1 * sum->value ? lost.doubts : 0;
        *sum = (struct figure){fmin(1, sum->value + factor * lost.value),
                               fmin(1, sum->low + factor * lost.low),
                               fmin(1, sum->high + factor * lost.high),
                               lost.method > sum->method ? lost.method : sum->method,
                               sum->doubts,
                               0};
    }
}

bool share_among_classes(buftail_context *ctx, const struct anchors *anchors,
                         const struct calibration *calibrations, struct network_risk *risk) {
    const struct period_survey *survey = anchors->survey;
    const struct network *network = survey->series.network;
    if (!ARENA_ARRAY(ctx, &risk->arena, risk->class_losses, network->model->class_count))
        return false;
    for (int q = 0; q < network->queue_count; q++)
        if (survey->queues[q].curve && risk->queues[q].overflow.method >= METHOD_SAMPLED)
            name_causes(survey, &anchors->items[calibrations[q].anchors[calibrations[q].count / 2]],
                        q, &risk->queues[q]);
    for (int f = 0; f < network->flow_count; f++)
        if (network->flows[f].load > 0)
            add_flow_loss(anchors, calibrations, f, risk);
    return true;
}
