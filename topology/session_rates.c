#include "topology/session_rates.h"

#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>

bool rate_carries_load(const struct traffic_class *traffic, double rate) {
    return traffic->sources == 0 || traffic->load < rate * (double)traffic->sources;
}

bool set_session_rate(buftail_context *ctx, struct traffic_class *shaped, double rate,
                      struct origin where) {
    if (!rate_carries_load(shaped, rate))
        return fail_at(ctx, where,
                       "at the rate %s the sources of class '%s' cannot carry its load of %s; "
                       "each needs more than %s",
                       format_quantity(rate, QUANTITY_RATE).text, shaped->name,
                       format_quantity(shaped->load, QUANTITY_RATE).text,
                       format_quantity(shaped->load / (double)shaped->sources, QUANTITY_RATE).text);
    double duration = shaped->duration * (shaped->rate / rate);
    if (!isnan(duration) && !isnormal(duration))
        return fail_at(ctx, where,
                       "at the rate %g the sessions of class '%s' would last %g s; check the units",
                       rate, shaped->name, duration);
    shaped->duration = duration;
    shaped->rate = rate;
    return true;
}

static int narrower(const struct network *network, int a, int b) {
    if (a == NONE || b == NONE)
        return a == NONE ? b : a;
    return network->queues[b].capacity < network->queues[a].capacity ? b : a;
}

/* For each class, its narrowest queue or NONE. For free(). */
static int *find_bottlenecks(buftail_context *ctx, const struct network *network) {
    int *by_stage = allocate(ctx, (size_t)network->stage_count, sizeof *by_stage);
    int *by_class =
        by_stage ? allocate(ctx, (size_t)network->model->class_count, sizeof *by_class) : NULL;
    if (by_class) {
        for (int s = 0; s < network->stage_count; s++) {
            const struct stage *stage = &network->stages[s];
            int earlier = stage->parent == NONE ? NONE : by_stage[stage->parent];
            by_stage[s] = narrower(network, earlier, stage->queue);
        }
        for (int c = 0; c < network->model->class_count; c++)
            by_class[c] = NONE;
        for (int f = 0; f < network->flow_count; f++) {
            const struct flow *flow = &network->flows[f];
            if (flow->last_stage != NONE)
                by_class[flow->traffic] =
                    narrower(network, by_class[flow->traffic], by_stage[flow->last_stage]);
        }
    }
    free(by_stage);
    return by_class;
}

static bool is_faster(const struct network *network, int traffic, int queue, double fraction) {
    const struct traffic_class *sender = &network->model->classes[traffic];
    return queue != NONE && has_session_rate(sender) &&
           sender->rate > fraction * network->queues[queue].capacity;
}

bool cap_session_rates(buftail_context *ctx, buftail_model *model, double fraction,
                       int first_class) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct network *network =
        network_build(&quiet, model, NETWORK_INCOMPLETE | NETWORK_SURVIVE_FAILURES);
    int *bottlenecks = network ? find_bottlenecks(ctx, network) : NULL;
    bool capped = bottlenecks != NULL;
    for (int c = first_class; capped && c < model->class_count; c++)
        if (is_faster(network, c, bottlenecks[c], fraction))
            capped = set_session_rate(ctx, &model->classes[c],
                                      fraction * network->queues[bottlenecks[c]].capacity,
                                      (struct origin){.file = "--cap-rates"});
    free(bottlenecks);
    network_free(network);
    return capped;
}

void warn_of_fast_sessions(buftail_context *ctx, const struct network *network) {
    const struct traffic_class *classes = network->model->classes;
    int *bottlenecks = find_bottlenecks(ctx, network);
    int count = 0, worst = NONE;
    double worst_ratio = 0;
    for (int c = 0; bottlenecks && c < network->model->class_count; c++) {
        if (!is_faster(network, c, bottlenecks[c], 1))
            continue;
        count++;
        double ratio = classes[c].rate / network->queues[bottlenecks[c]].capacity;
        if (ratio > worst_ratio) {
            worst_ratio = ratio;
            worst = c;
        }
    }
    if (worst != NONE) {
        const struct queue *queue = &network->queues[bottlenecks[worst]];
        warn_user(ctx,
                  "%d class%s sessions faster than a queue on the way: '%s' sends at %s, which is "
                  "%.3g times the %s of '%s'. Check the units (--capacity-unit) and the mix, or "
                  "slow such sessions with --cap-rates, such as 0.1",
                  count, count == 1 ? " has" : "es have", classes[worst].name,
                  format_quantity(classes[worst].rate, QUANTITY_RATE).text, worst_ratio,
                  format_quantity(queue->capacity, QUANTITY_RATE).text, queue->name);
    }
    free(bottlenecks);
}
