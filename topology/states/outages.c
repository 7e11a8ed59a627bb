#include "topology/states/outages.h"

#include "topology/scenario/links.h"

#include <stdlib.h>

static bool add_outage(buftail_context *ctx, struct outages *outages, struct outage outage) {
    outage.number = outages->count + 1;
    outage.links = arena_copy(ctx, &outages->arena, outage.links, (size_t)outage.link_count,
                              sizeof *outage.links);
    if (!keep_going(ctx) || !RESERVE(ctx, outages->items, outages->room, outages->count + 1))
        return false;
    outages->items[outages->count++] = outage;
    return true;
}

/* Of a directed link and its way back, the earlier one stands for both. */
static int first_of_pair(const buftail_model *model, int link) {
    int back = link_way_back(model, link);
    return back != NONE && back < link ? back : link;
}

/* `links` is scratch space for all links. */
static bool add_group(buftail_context *ctx, const buftail_model *model, const char *group,
                      int *links, struct outages *outages) {
    int count = 0;
    for (int l = 0; l < model->link_count; l++) {
        if (!link_in_risk_group(&model->links[l], group))
            continue;
        int first = first_of_pair(model, l);
        if (first == l || !link_in_risk_group(&model->links[first], group))
            links[count++] = first;
    }
    const char *name = arena_format(ctx, &outages->arena, "srlg:%s", group);
    struct outage outage = {OUTAGE_GROUP, name, .node = NONE, .links = links, .link_count = count};
    return count < 2 || add_outage(ctx, outages, outage);
}

static bool add_groups(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    struct name_index seen = {0};
    struct span name;
    int *links;
    bool added = ARENA_ARRAY(ctx, &outages->arena, links, model->link_count);
    for (int l = 0; l < model->link_count; l++)
        for (const char *list = model->links[l].srlg; added && next_risk_group(&list, &name);) {
            if (name_index_find(&seen, name.text, name.length) != NONE)
                continue;
            const char *group = arena_text(ctx, &outages->arena, name.text, name.length);
            int *place = group ? name_index_place(ctx, &seen, group) : NULL;
            if (place)
                *place = l;
            added = place && add_group(ctx, model, group, links, outages);
        }
    name_index_free(&seen);
    return added;
}

bool list_link_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    for (int l = 0; l < model->link_count; l++) {
        if (first_of_pair(model, l) != l)
            continue;
        const char *name = link_name_text(ctx, &outages->arena, model, l);
        struct outage outage = {OUTAGE_LINK, name, .node = NONE, .links = &l, .link_count = 1};
        if (!add_outage(ctx, outages, outage))
            return false;
    }
    return add_groups(ctx, model, outages);
}

bool list_node_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    for (int n = 0; n < model->node_count; n++)
        if (!add_outage(ctx, outages,
                        (struct outage){OUTAGE_NODE, model->nodes[n].name, .node = n}))
            return false;
    return true;
}

void outages_free(struct outages *outages) {
    free(outages->items);
    arena_free(&outages->arena);
    *outages = (struct outages){0};
}

/* The damaged model shares the classes, which are most of a model and do not change. */
struct network *route_outage(buftail_context *ctx, const buftail_model *model,
                             const struct outage *outage) {
    struct arena arena = {0};
    struct network *network = NULL;
    buftail_model *damaged = arena_copy(ctx, &arena, model, 1, sizeof *model);
    if (damaged) {
        damaged->nodes =
            arena_copy(ctx, &arena, model->nodes, (size_t)model->node_count, sizeof *model->nodes);
        damaged->links =
            arena_copy(ctx, &arena, model->links, (size_t)model->link_count, sizeof *model->links);
    }
    if (damaged && damaged->nodes && damaged->links) {
        if (outage->node != NONE)
            damaged->nodes[outage->node].failed = true;
        for (int i = 0; i < outage->link_count; i++)
            fail_link(damaged, outage->links[i]);
        network = network_build(ctx, damaged, NETWORK_SURVIVE_FAILURES);
    }
    if (network)
        network->model_arena = arena;
    else
        arena_free(&arena);
    return network;
}

void rerouting_fail_outage(struct rerouting *rerouting, const buftail_model *model,
                           const struct outage *outage) {
    if (outage->node != NONE)
        rerouting_fail_node(rerouting, outage->node);
    for (int i = 0; i < outage->link_count; i++) {
        int back = link_way_back(model, outage->links[i]);
        rerouting_fail_link(rerouting, outage->links[i]);
        if (back != NONE)
            rerouting_fail_link(rerouting, back);
    }
}
