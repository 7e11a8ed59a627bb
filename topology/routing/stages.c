/* The forest of stages: the forest of hops, reduced to the queues that flows really visit. */
#include "topology/name_list.h"
#include "topology/routing/router.h"

#include <math.h>
#include <strings.h>

/* The stage of a hop that no flow takes. */
enum { UNUSED = -2 };

/* A stage is found in a chained hash table, at most 2^SPREAD_BITS buckets past its parent's index.
 * Stages are mostly added soon after their parents, so the buckets in use stay in the cache. */
enum { SPREAD_BITS = 14 };

struct stage_tree {
    int *buckets, *next_in_bucket; /* a stage plus 1, or 0 for none */
    int *hop_stage;                /* the last stage up to and including each hop */
};

static int link_queue(const struct router *router, struct hop hop) {
    return hop.link == NONE
               ? NONE
               : router->direction_queues[direction_index(router->model, hop.link, hop.node)];
}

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
                   "%d link%s traffic but no capacity: %s. Add it to the file, or fill it in with "
                   "--link-capacity (such as 10G, or inf for no queue)",
                   missing.count, missing.count == 1 ? " has" : "s have",
                   name_list_text(&missing, "and"));
}

/* The stage that follows the parent at this queue; the parent itself if there is no queue. */
static int visit(struct network *network, struct stage_tree *tree, int parent, int queue) {
    if (queue == NONE)
        return parent;
    uint32_t spread = (uint32_t)queue * 2654435761U >> (32 - SPREAD_BITS);
    int *bucket = &tree->buckets[parent + 1 + (int)spread];
    for (int s = *bucket - 1; s != NONE; s = tree->next_in_bucket[s] - 1)
        if (network->stages[s].parent == parent && network->stages[s].queue == queue)
            return s;
    int stage = network->stage_count++;
    network->stages[stage] = (struct stage){.parent = parent, .queue = queue};
    tree->next_in_bucket[stage] = *bucket;
    *bucket = stage + 1;
    return stage;
}

static void grow_tree(const struct router *router, struct stage_tree *tree) {
    struct network *network = router->network;
    for (int h = 0; h < network->hop_count; h++) {
        struct hop hop = network->hops[h];
        if (tree->hop_stage[h] == UNUSED)
            continue;
        int stage = hop.parent == NONE ? NONE : tree->hop_stage[hop.parent];
        stage = visit(network, tree, stage, link_queue(router, hop));
        tree->hop_stage[h] = visit(network, tree, stage, router->node_queues[hop.node]);
    }
}

static void add_loads(struct network *network, const int *hop_stage) {
    for (struct flow *flow = network->flows; flow < network->flows + network->flow_count; flow++) {
        flow->last_stage = hop_stage[flow->last_hop];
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
    struct stage_tree tree;
    bool *link_used;
    if (!ARENA_ARRAY(ctx, &router->scratch, tree.hop_stage, network->hop_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, link_used, router->model->link_count))
        return false;
    int visits = mark_used(router, tree.hop_stage, link_used);
    if (!check_capacities(router, link_used) ||
        !ARENA_ARRAY(ctx, &network->arena, network->stages, visits) ||
        !ARENA_ARRAY(ctx, &router->scratch, tree.buckets, visits + (1 << SPREAD_BITS)) ||
        !ARENA_ARRAY(ctx, &router->scratch, tree.next_in_bucket, visits))
        return false;
    grow_tree(router, &tree);
    add_loads(network, tree.hop_stage);
    return list_by_queue(ctx, network);
}
