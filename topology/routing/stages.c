/* The forest of stages: the forest of hops, reduced to the queues that flows really visit. */
#include "support/containers/child_index.h"
#include "support/containers/name_list.h"
#include "topology/routing/lanes.h"

#include <math.h>
#include <strings.h>

/* Marks the hops and links that flows take, and returns the most stages that they can need. */
static int mark_used(const struct router *router, int *hop_stage, bool *link_used) {
    const struct network *network = router->network;
    for (int h = 0; h < network->hop_count; h++)
        hop_stage[h] = UNUSED;
    for (int f = 0; f < network->flow_count; f++)
        hop_stage[network->flows[f].last_hop] = NONE;
    int visits = 0;
    for (int h = network->hop_count - 1; h >= 0; h--) {
        struct hop hop = network->hops[h];
        if (hop_stage[h] == UNUSED)
            continue;
        if (hop.parent != NONE) {
            hop_stage[hop.parent] = NONE;
            link_used[hop.link] = true;
        }
        visits += (link_queue(router, hop) != NONE) + (router->node_queues[hop.node] != NONE);
    }
    return visits;
}

/* A label such as "1-20Gbps" shows why the capacity could not be read. */
static void list_link(struct name_list *list, const buftail_model *model, const struct link *link) {
    const char *from = model->nodes[link->from].name;
    const char *to = model->nodes[link->to].name;
    for (int i = 0; i < link->attribute_count; i++)
        if (strcasecmp(link->attributes[i].name, "LinkLabel") == 0) {
            name_list_add(list, "'%s>%s' (labelled '%s')", from, to, link->attributes[i].value);
            return;
        }
    name_list_add(list, "'%s>%s'", from, to);
}

/* Where other links have a capacity, one without is more likely an omission than unlimited. */
static bool check_capacities(const struct router *router, const bool *link_used) {
    const buftail_model *model = router->model;
    struct name_list missing = {0};
    struct origin first = {0};
    bool any_given = false;
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        any_given |= isfinite(link->capacity);
        if (!isnan(link->capacity) || !link_used[l])
            continue;
        if (!missing.count)
            first = link->origin;
        list_link(&missing, model, link);
    }
    if (!any_given || !missing.count || (router->flags & NETWORK_INCOMPLETE))
        return true;
    return fail_at(router->ctx, first,
                   "%d link%s traffic%s but no capacity: %s. Add it to the file, or fill it in "
                   "with --link-capacity (such as 10G, or inf for no queue)",
                   missing.count, missing.count == 1 ? " has" : "s have",
                   router->flags & NETWORK_SURVIVE_FAILURES ? " after a failure or a change," : "",
                   name_list_text(&missing, "and"));
}

/* Where no bundle splits a path, each hop has one last stage. */
static bool grow_stages(const struct router *router, struct child_index *stages, int *hop_stage) {
    struct network *network = router->network;
    for (int h = 0; h < network->hop_count; h++) {
        struct hop hop = network->hops[h];
        if (hop_stage[h] == UNUSED)
            continue;
        int stage = hop.parent == NONE ? NONE : hop_stage[hop.parent];
        stage = stage_after(stages, stage, link_queue(router, hop));
        hop_stage[h] = stage_after(stages, stage, router->node_queues[hop.node]);
    }
    for (int f = 0; f < network->flow_count; f++)
        network->flows[f].last_stage = hop_stage[network->flows[f].last_hop];
    return true;
}

static bool keep_stages(buftail_context *ctx, const struct child_index *stages,
                        struct network *network) {
    if (!ARENA_ARRAY(ctx, &network->arena, network->stages, stages->count))
        return false;
    network->stage_count = stages->count;
    for (int s = 0; s < stages->count; s++)
        network->stages[s] =
            (struct stage){stages->children[s].parent, stages->children[s].label, 0};
    return true;
}

static void add_loads(struct network *network) {
    for (int f = 0; f < network->flow_count; f++) {
        const struct flow *flow = &network->flows[f];
        if (flow->last_stage != NONE)
            network->stages[flow->last_stage].load += flow->load;
    }
    for (int s = network->stage_count - 1; s >= 0; s--) {
        struct stage stage = network->stages[s];
        network->queues[stage.queue].load += stage.load;
        if (stage.parent != NONE)
            network->stages[stage.parent].load += stage.load;
    }
}

static bool list_by_queue(buftail_context *ctx, struct network *network) {
    if (!ARENA_ARRAY(ctx, &network->arena, network->queue_first, network->queue_count + 1) ||
        !ARENA_ARRAY(ctx, &network->arena, network->queue_stages, network->stage_count))
        return false;
    int *first = network->queue_first;
    for (int s = 0; s < network->stage_count; s++)
        first[network->stages[s].queue]++;
    for (int q = 0; q < network->queue_count; q++)
        first[q + 1] += first[q];
    for (int s = network->stage_count - 1; s >= 0; s--)
        network->queue_stages[--first[network->stages[s].queue]] = s;
    return true;
}

bool add_stages(struct router *router) {
    buftail_context *ctx = router->ctx;
    struct network *network = router->network;
    int *hop_stage;
    bool *link_used;
    if (!ARENA_ARRAY(ctx, &router->scratch, hop_stage, network->hop_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, link_used, router->model->link_count))
        return false;
    int visits = mark_used(router, hop_stage, link_used);
    struct child_index stages = {0};
    bool grown =
        check_capacities(router, link_used) && child_index_reserve(ctx, &stages, visits) &&
        (network->queue_count > network->named_count ? grow_lanes(router, &stages, hop_stage)
                                                     : grow_stages(router, &stages, hop_stage)) &&
        keep_stages(ctx, &stages, network);
    child_index_free(&stages);
    if (!grown)
        return false;
    add_loads(network);
    return list_by_queue(ctx, network);
}
