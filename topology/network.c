#include "topology/network.h"

#include "topology/routing/router.h"

#include <math.h>
#include <stdlib.h>

static bool check_complete(const struct router *router) {
    struct origin file = {.file = router->model->path};
    if (router->flags & NETWORK_INCOMPLETE)
        return true;
    if (router->network->queue_count == 0)
        return fail_at(router->ctx, file,
                       "no node or link has a capacity, so the network has no queue. Name the "
                       "attribute that holds it with --capacity-attr, or give one with "
                       "--link-capacity or --node-capacity (such as 10G)");
    if (router->model->class_count == 0)
        return fail_at(router->ctx, file,
                       "the network has no traffic. Give --traffic FILE.csv, or make some up with "
                       "--gravity 0.6 --rate 10M --beta 0.3");
    return router->model->history || model_check_sessions(router->ctx, router->model);
}

static bool check_loads(const struct router *router) {
    const struct network *network = router->network;
    for (int q = 0; q < network->queue_count; q++)
        if (isinf(network->queues[q].load))
            return fail(router->ctx, BUFTAIL_BAD_INPUT,
                        "the loads at '%s' are too large to add up; use a larger unit",
                        network->queues[q].name);
    return true;
}

static bool list_classes(struct router *router, enum routing_plan plan, int **list, int *count) {
    int total = 0;
    for (int c = 0; c < router->model->class_count; c++)
        total += router->plans[c] == plan;
    if (!ARENA_ARRAY(router->ctx, &router->network->arena, *list, total))
        return false;
    for (int c = 0; *count < total; c++)
        if (router->plans[c] == plan)
            (*list)[(*count)++] = c;
    return true;
}

static void note_dealt_sources(const struct router *router) {
    const struct traffic_class *first = &router->model->classes[router->first_dealt];
    const char *advice = "whole sources are dealt among them, as near to the even split as "
                         "possible; give routes to place them yourself";
    if (router->dealt_count == 1)
        warn_at(router->ctx, first->origin, "class '%s' has several paths, so its %s", first->name,
                advice);
    else
        warn_at(router->ctx, first->origin,
                "class '%s' and %d more have several paths, so their %s", first->name,
                router->dealt_count - 1, advice);
}

static bool build(struct router *router) {
    struct network *network = router->network;
    return arcs_build(router->ctx, &router->scratch, router->model, &router->arcs) &&
           add_queues(router) && check_complete(router) && plan_routes(router) &&
           route_shortest_paths(router) && route_explicitly(router) && sort_flows(router) &&
           add_stages(router) && check_loads(router) &&
           list_classes(router, PLAN_UNROUTABLE, &network->unroutable,
                        &network->unroutable_count) &&
           list_classes(router, PLAN_REROUTED, &network->rerouted, &network->rerouted_count);
}

struct network *network_build(buftail_context *ctx, const buftail_model *model, unsigned flags) {
    struct network *network = allocate(ctx, 1, sizeof *network);
    if (!network)
        return NULL;
    network->model = model;
    struct router router = {.ctx = ctx, .model = model, .network = network, .flags = flags};
    bool built = build(&router);
    if (built && router.dealt_count)
        note_dealt_sources(&router);
    free(router.paths);
    arena_free(&router.scratch);
    if (built)
        return network;
    network_free(network);
    return NULL;
}

void network_free(struct network *network) {
    if (!network)
        return;
    free(network->hops);
    free(network->flows);
    arena_free(&network->arena);
    arena_free(&network->model_arena);
    free(network);
}

static int reverse(int *items, int count) {
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        int item = items[low];
        items[low] = items[high];
        items[high] = item;
    }
    return count;
}

int flow_nodes(const struct network *network, int flow, int *nodes) {
    int count = 0;
    for (int h = network->flows[flow].last_hop; h != NONE; h = network->hops[h].parent)
        nodes[count++] = network->hops[h].node;
    return reverse(nodes, count);
}

int flow_queues(const struct network *network, int flow, int *queues) {
    int count = 0;
    for (int s = network->flows[flow].last_stage; s != NONE; s = network->stages[s].parent)
        queues[count++] = network->stages[s].queue;
    return reverse(queues, count);
}
