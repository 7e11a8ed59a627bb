/* Sessions that slow down. Those that keep their rate take their share first, so their own overflow
 * and loss are what they would have by themselves. */
#include "evaluate/overflow/engine.h"

#include "elastic/balanced.h"
#include "risk/quick/feeds.h"
#include "topology/loads/variant.h"
#include "topology/service.h"

#include <stdlib.h>

static bool covers(const buftail_model *model) { return first_elastic_class(model) != NULL; }

static bool without_elastic(buftail_context *ctx, const struct network *network,
                            struct network_variant *variant) {
    struct traffic_class *classes =
        variant_begin(ctx, network, variant) ? variant_classes(ctx, variant) : NULL;
    for (int c = 0; classes && c < variant->model.class_count; c++)
        if (classes[c].service.is_elastic)
            classes[c].load = 0;
    return classes && variant_spread_loads(ctx, variant);
}

/* In a FIFO queue they also lose some of what TCP's probing overflows, which is not modelled. */
static void doubt_shared_losses(const struct network *network, struct network_risk *risk) {
    for (int f = 0; risk->class_losses && f < network->flow_count; f++)
        for (int s = network->flows[f].last_stage; s != NONE; s = network->stages[s].parent) {
            const struct queue_risk *queue = &risk->queues[network->stages[s].queue];
            if (!flow_class(network, f)->service.is_elastic)
                risk->class_losses[network->flows[f].traffic].doubts |=
                    queue->loss_rate.doubts & DOUBT_BESIDE_TCP;
        }
}

static bool add_sharing(buftail_context *ctx, const struct network *network,
                        const struct risk_request *request, struct network_risk *risk) {
    struct congestion *found = allocate(ctx, (size_t)network->queue_count, sizeof *found);
    bool done = found &&
                (!request->throughputs ||
                 ARENA_ARRAY(ctx, &risk->arena, risk->throughputs, network->model->class_count)) &&
                study_sharing(ctx, network,
                              &(struct sharing_request){request->sampling, request->wanted, found,
                                                        risk->throughputs});
    for (int q = 0; done && q < network->queue_count; q++) {
        struct queue_risk *queue = &risk->queues[q];
        if (!queue->studied || !found[q].has_elastic)
            continue;
        queue->elastic = found[q].has_fixed ? PARTLY_ELASTIC : ALL_ELASTIC;
        queue->cause_count = 0;
        if (found[q].share.high >= queue->overflow.low)
            queue->overflow = found[q].share;
        if (found[q].has_fixed && found[q].share.method != METHOD_NEGLIGIBLE)
            queue->loss_rate.doubts |= DOUBT_BESIDE_TCP;
    }
    free(found);
    if (done)
        doubt_shared_losses(network, risk);
    return done;
}

static struct network_risk *run(buftail_context *ctx, const struct network *network,
                                struct risk_request request) {
    struct network_variant fixed = {0};
    struct arena scratch = {0};
    struct profiles profiles;
    struct network_risk *risk = profiles_find(ctx, &scratch, network->model, &profiles) &&
                                        without_elastic(ctx, network, &fixed)
                                    ? run_fixed_part(ctx, &fixed.network, request)
                                    : NULL;
    variant_free(&fixed);
    arena_free(&scratch);
    if (risk && add_sharing(ctx, network, &request, risk))
        return risk;
    network_risk_free(risk);
    return NULL;
}

static bool carries_elastic(const struct multiplexer *mux) {
    for (int i = 0; i < mux->class_count; i++)
        if (mux->classes[i].service.is_elastic && mux->classes[i].load > 0)
            return true;
    return false;
}

/* A buffer does not delay congestion, as TCP fills it at once. For the loss, which only
 * weighs one load against another, stands the share of traffic that meets congestion. */
static bool estimate(buftail_context *ctx, struct quick_workspace *workspace,
                     const struct multiplexer *mux, double buffer, struct quick_estimate *found) {
    if (!carries_elastic(mux))
        return quick_estimate(ctx, workspace, mux, buffer, found);
    struct link_traffic traffic = traffic_of_multiplexer(mux);
    struct link_law law;
    if (!solve_link(ctx, &traffic, &law))
        return false;
    *found = (struct quick_estimate){law.log_congested, exp(law.log_congested),
                                     exp(law.log_congested), instant_length(mux)};
    return true;
}

static bool screen(buftail_context *ctx, const struct network *network, const bool *wanted,
                   struct screening *found) {
    struct network_loads *loads = network_loads_new(ctx, network);
    struct traffic_class *classes =
        loads ? allocate(ctx, (size_t)loads->profiles.count, sizeof *classes) : NULL;
    struct quick_workspace workspace = {0};
    for (int q = 0; classes && keep_going(ctx) && q < network->queue_count; q++) {
        if (!wanted[q])
            continue;
        struct multiplexer mux = queue_traffic(loads, q, classes);
        bool shielded = false;
        found[q] = (struct screening){NO_OVERFLOW, NO_OVERFLOW};
        if (!carries_elastic(&mux))
            quick_estimates_of_queue(ctx, &workspace, loads, q, &found[q].in_network,
                                     &found[q].alone);
        else if (is_shielded(ctx, loads, q, &shielded) &&
                 (!shielded || reaches(multiplexer_load(&mux), mux.capacity)) &&
                 estimate(ctx, &workspace, &mux, 0, &found[q].alone))
            found[q].in_network = found[q].alone;
    }
    quick_workspace_free(&workspace);
    free(classes);
    network_loads_free(loads);
    return keep_going(ctx);
}

const struct overflow_engine elastic_engine = {covers, run, screen, estimate};
