#include "fluid/search/catalogue.h"

#include "support/order.h"

#include <stdlib.h>
#include <string.h>

struct ranked_flow {
    struct listed_flow listed;
    double yield;
    const char *name;
};

static int highest_yield_first(const void *left, const void *right) {
    const struct ranked_flow *a = left, *b = right;
    int sign = overloads(b->yield, a->yield) - overloads(a->yield, b->yield);
    sign = sign ? sign : order_of(a->listed.item.cost, b->listed.item.cost);
    sign = sign ? sign : strcmp(a->name, b->name);
    return sign ? sign : a->listed.flow - b->listed.flow;
}

static struct ranked_flow rank_flow(const struct network *network, int flow) {
    const struct traffic_class *traffic = flow_class(network, flow);
    if (!flow_is_heavy(network, flow) || flow_session_limit(network, flow) < 1)
        return (struct ranked_flow){{flow, {0, INFINITY, 0}}, 0, traffic->name};
    struct cover_item item = {class_excess_rate(traffic), traffic->beta,
                              flow_session_limit(network, flow)};
    return (struct ranked_flow){{flow, item}, item.rate / item.cost, traffic->name};
}

bool catalogue_build(buftail_context *ctx, const struct network *network,
                     struct catalogue *catalogue) {
    const struct stage *stages = network->stages;
    struct ranked_flow *ranked;
    if (!ARENA_ARRAY(ctx, &catalogue->arena, ranked, network->flow_count) ||
        !ARENA_ARRAY(ctx, &catalogue->arena, catalogue->first, network->queue_count + 1))
        return false;
    int *first = catalogue->first;
    for (int f = 0; f < network->flow_count; f++) {
        ranked[f] = rank_flow(network, f);
        for (int s = network->flows[f].last_stage; s != NONE; s = stages[s].parent)
            first[stages[s].queue]++;
    }
    qsort(ranked, (size_t)network->flow_count, sizeof *ranked, highest_yield_first);
    for (int q = 0; q < network->queue_count; q++)
        first[q + 1] += first[q];
    if (!ARENA_ARRAY(ctx, &catalogue->arena, catalogue->flows, first[network->queue_count]))
        return false;
    for (int i = network->flow_count - 1; i >= 0; i--)
        for (int s = network->flows[ranked[i].listed.flow].last_stage; s != NONE;
             s = stages[s].parent)
            catalogue->flows[--first[stages[s].queue]] = ranked[i].listed;
    return true;
}
