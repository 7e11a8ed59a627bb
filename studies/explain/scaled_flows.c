#include "studies/explain/scaled_flows.h"

#include <stdlib.h>

static bool has_few_visits(const struct network *network) {
    int visits = 0;
    for (int flow = 0; flow < network->flow_count; flow++)
        for (int stage = network->flows[flow].last_stage; stage != NONE;
             stage = network->stages[stage].parent)
            if (++visits > MOST_VISITS)
                return false;
    return true;
}

static bool add_visits(buftail_context *ctx, struct explanation *explanation, int flow,
                       int64_t count) {
    const struct network *network = explanation->network;
    const struct traffic_class *traffic = flow_class(network, flow);
    double load = network->flows[flow].load;
    double input = load + (count > 0 ? (double)count * class_excess_rate(traffic) : 0);
    for (int stage = network->flows[flow].last_stage; stage != NONE;
         stage = network->stages[stage].parent) {
        if (!RESERVE(ctx, explanation->visits, explanation->visit_room,
                     explanation->visit_count + 1))
            return false;
        double scale = fixed_point_entry_scale(explanation->point, stage);
        explanation->visits[explanation->visit_count++] =
            (struct flow_visit){.queue = network->stages[stage].queue,
                                .flow = flow,
                                .count = count,
                                .rate = scale * traffic->rate,
                                .load = scale * load,
                                .input = scale * input};
    }
    return true;
}

static int64_t long_count(const struct explanation *explanation, int flow) {
    for (int i = 0; i < explanation->session_count; i++)
        if (explanation->sessions[i].flow == flow)
            return explanation->sessions[i].count;
    return 0;
}

static int compare_visits(const void *first, const void *second) {
    const struct flow_visit *a = first, *b = second;
    if (a->queue != b->queue)
        return a->queue - b->queue;
    if ((a->count > 0) != (b->count > 0))
        return a->count > 0 ? -1 : 1;
    if (a->input != b->input)
        return a->input > b->input ? -1 : 1;
    return a->flow - b->flow;
}

static bool list_visits(buftail_context *ctx, struct explanation *explanation) {
    explanation->complete = has_few_visits(explanation->network);
    for (int flow = 0; flow < explanation->network->flow_count; flow++) {
        int64_t count = long_count(explanation, flow);
        if ((explanation->complete || count > 0) && !add_visits(ctx, explanation, flow, count))
            return false;
    }
    if (explanation->visits)
        qsort(explanation->visits, explanation->visit_count, sizeof *explanation->visits,
              compare_visits);
    return true;
}

struct explanation *explanation_new(buftail_context *ctx, const struct network *network,
                                    const struct long_sessions *sessions, int session_count) {
    struct explanation *explanation = allocate(ctx, 1, sizeof *explanation);
    if (!explanation)
        return NULL;
    *explanation = (struct explanation){.network = network,
                                        .sessions = sessions,
                                        .session_count = session_count,
                                        .point = fixed_point_new(ctx, network)};
    for (int i = 0; i < session_count; i++)
        explanation->cost +=
            (double)sessions[i].count * flow_class(network, sessions[i].flow)->beta;
    if (explanation->point && fixed_point_solve(ctx, explanation->point, sessions, session_count) &&
        list_visits(ctx, explanation))
        return explanation;
    explanation_free(explanation);
    return NULL;
}

void explanation_free(struct explanation *explanation) {
    if (!explanation)
        return;
    fixed_point_free(explanation->point);
    free(explanation->visits);
    free(explanation);
}
