/* How a class's load, or its whole sources, are shared among its paths. */
#include "topology/routing/router.h"
#include "topology/routing/sources.h"
#include "topology/size_limits.h"

#include <stdlib.h>

bool fail_too_many_hops(struct router *router) {
    return fail_at(router->ctx, (struct origin){.file = router->model->path},
                   "the routes have more than %d distinct hops; %s", MOST_HOPS,
                   router->model->single_path ? "route fewer demands"
                                              : "use --routing single, or route fewer demands");
}

bool reserve_hops(struct router *router, size_t more) {
    size_t needed = (size_t)router->network->hop_count + more;
    if (needed > MOST_HOPS)
        return fail_too_many_hops(router);
    return RESERVE(router->ctx, router->network->hops, router->hop_room, needed);
}

static bool deal_to_flows(struct router *router, int64_t sources, struct flow *flows, int count) {
    struct path_share *shares = allocate(router->ctx, (size_t)count, sizeof *shares);
    for (int p = 0; shares && p < count; p++)
        shares[p].ways = router->paths[p].ways;
    bool dealt = shares && deal_sources(router->ctx, sources, shares, count);
    for (int p = 0; dealt && p < count; p++)
        flows[p].sources = shares[p].sources;
    free(shares);
    return dealt;
}

/* Keeps the flows that were dealt a source, and returns how many. */
static int keep_dealt(const struct traffic_class *shared, struct flow *flows, int count) {
    int kept = 0;
    for (int p = 0; p < count; p++) {
        flows[p].load = shared->load * ((double)flows[p].sources / (double)shared->sources);
        if (flows[p].sources)
            flows[kept++] = flows[p];
    }
    return kept;
}

bool add_flows(struct router *router, int traffic, int path_count) {
    struct network *network = router->network;
    const struct traffic_class *shared = &router->model->classes[traffic];
    if (!RESERVE(router->ctx, network->flows, router->flow_room, network->flow_count + path_count))
        return false;
    struct flow *flows = &network->flows[network->flow_count];
    for (int p = 0; p < path_count; p++)
        flows[p] = (struct flow){.traffic = traffic,
                                 .last_hop = router->paths[p].last_hop,
                                 .sources = shared->sources,
                                 .load = shared->load / router->paths[p].ways};
    if (shared->sources > 0 && path_count > 1) {
        if (!deal_to_flows(router, shared->sources, flows, path_count))
            return false;
        path_count = keep_dealt(shared, flows, path_count);
        if (!router->dealt_count++)
            router->first_dealt = traffic;
    }
    network->flow_count += path_count;
    return true;
}

static bool flows_are_sorted(const struct network *network) {
    for (int f = 1; f < network->flow_count; f++)
        if (network->flows[f].traffic < network->flows[f - 1].traffic)
            return false;
    return true;
}

/* A counting sort by class, which keeps the order of each class's paths. */
bool sort_flows(struct router *router) {
    struct network *network = router->network;
    if (flows_are_sorted(network))
        return true;
    int *next;
    if (!ARENA_ARRAY(router->ctx, &router->scratch, next, router->model->class_count + 1))
        return false;
    struct flow *sorted = allocate(router->ctx, (size_t)network->flow_count, sizeof *sorted);
    if (!sorted)
        return false;
    for (int f = 0; f < network->flow_count; f++)
        next[network->flows[f].traffic + 1]++;
    for (int c = 0; c < router->model->class_count; c++)
        next[c + 1] += next[c];
    for (int f = 0; f < network->flow_count; f++)
        sorted[next[network->flows[f].traffic]++] = network->flows[f];
    free(network->flows);
    network->flows = sorted;
    return true;
}
