/* The queues of a topology: the nodes with a capacity, then each direction of such links, then the
 * further members of bundles. */
#include "support/containers/child_index.h"
#include "topology/routing/router.h"

#include <math.h>

static int append_queue(struct network *network, struct queue queue) {
    network->queues[network->queue_count] = queue;
    return network->queue_count++;
}

static void add_node_queue(struct router *router, int index) {
    const struct node *node = &router->model->nodes[index];
    struct queue queue = {.name = node->name,
                          .capacity = node->capacity,
                          .buffer = node_buffer_bits(node),
                          .buffer_is_missing = isinf(node->buffer) && !node->buffer_is_given,
                          .node = index,
                          .link = NONE,
                          .far_node = NONE,
                          .members = 1,
                          .failed = node->failed};
    router->node_queues[index] =
        isfinite(node->capacity) ? append_queue(router->network, queue) : NONE;
}

/* Parallel links are numbered whether or not they queue, as in struct link_name. */
struct numbering {
    struct child_index pairs; /* of nodes */
    int *last_ordinals;       /* for each pair */
};

static bool add_port(struct router *router, struct numbering *numbering, int index, int from,
                     int to) {
    const struct link *link = &router->model->links[index];
    const struct node *start = &router->model->nodes[from];
    const struct node *end = &router->model->nodes[to];
    int direction = direction_index(router->model, index, to);
    int *last = &numbering->last_ordinals[child_index_get(&numbering->pairs, from, to)];
    int ordinal = *last = next_ordinal(link, *last);
    router->network->link_ordinals[direction] = ordinal;
    router->direction_queues[direction] = NONE;
    if (!isfinite(link->capacity))
        return true;
    struct arena *arena = &router->network->arena;
    struct queue queue = {.capacity = member_capacity(link),
                          .buffer = link_buffer_bits(link),
                          .buffer_is_missing = isinf(link->buffer) && !link->buffer_is_given,
                          .node = from,
                          .link = index,
                          .far_node = to,
                          .members = link->failed ? 1 : working_members(link),
                          .failed = link->failed || start->failed || end->failed};
    queue.name = ordinal == 1 ? arena_format(router->ctx, arena, "%s>%s", start->name, end->name)
                              : arena_format(router->ctx, arena, "%s>%s#%d", start->name, end->name,
                                             ordinal);
    router->direction_queues[direction] = append_queue(router->network, queue);
    return queue.name != NULL;
}

static bool add_further_members(struct router *router) {
    struct network *network = router->network;
    network->named_count = network->queue_count;
    for (int q = 0; q < network->named_count; q++) {
        struct queue *first = &network->queues[q];
        int count = first->link == NONE ? 1 : link_members(&router->model->links[first->link]);
        first->second_member = network->queue_count;
        for (int member = 1; member < count; member++) {
            struct queue queue = *first;
            queue.failed |= member >= first->members;
            queue.name = arena_format(router->ctx, &network->arena, "%s (member %d)", first->name,
                                      member + 1);
            append_queue(network, queue);
        }
    }
    return keep_going(router->ctx);
}

static int most_queues(const buftail_model *model) {
    int count = model->node_count;
    for (const struct link *link = model->links; link < model->links + model->link_count; link++)
        count += (link->directed ? 1 : 2) * link_members(link);
    return count;
}

bool add_queues(struct router *router) {
    buftail_context *ctx = router->ctx;
    const buftail_model *model = router->model;
    struct network *network = router->network;
    struct numbering numbering = {0};
    if (!ARENA_ARRAY(ctx, &network->arena, network->queues, most_queues(model)) ||
        !ARENA_ARRAY(ctx, &network->arena, network->link_ordinals, 2 * model->link_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, router->node_queues, model->node_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, router->direction_queues, 2 * model->link_count) ||
        !ARENA_ARRAY(ctx, &router->scratch, numbering.last_ordinals, 2 * model->link_count))
        return false;
    for (int n = 0; n < model->node_count; n++)
        add_node_queue(router, n);
    bool added = child_index_reserve(ctx, &numbering.pairs, model->node_count + router->arcs.count);
    for (int l = 0; added && l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        added = add_port(router, &numbering, l, link->from, link->to) &&
                (link->directed || add_port(router, &numbering, l, link->to, link->from));
    }
    child_index_free(&numbering.pairs);
    return added && add_further_members(router);
}
