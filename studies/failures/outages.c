#include "studies/failures/outages.h"

#include "support/options.h"
#include "support/parallel.h"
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
static void visit_outage(buftail_context *ctx, const struct sweep *sweep, int index) {
    const struct outage *outage = &sweep->outages->items[index];
    struct arena arena = {0};
    buftail_model model = *sweep->model;
    model.nodes =
        arena_copy(ctx, &arena, model.nodes, (size_t)model.node_count, sizeof *model.nodes);
    model.links =
        arena_copy(ctx, &arena, model.links, (size_t)model.link_count, sizeof *model.links);
    if (model.nodes && model.links) {
        if (outage->node != NONE)
            model.nodes[outage->node].failed = true;
        for (int i = 0; i < outage->link_count; i++)
            fail_link(&model, outage->links[i]);
        struct network *network = network_build(ctx, &model, NETWORK_SURVIVE_FAILURES);
        if (network)
            sweep->visit(ctx, network, index, sweep->user);
        network_free(network);
    }
    arena_free(&arena);
}

static void visit_if_chosen(buftail_context *ctx, void *user, int index, int worker) {
    const struct sweep *sweep = user;
    buftail_context quiet;
    (void)worker;
    context_init_quiet(&quiet, ctx);
    if (!sweep->chosen || sweep->chosen[index])
        visit_outage(&quiet, sweep, index);
}

bool sweep_outages(buftail_context *ctx, const struct sweep *sweep, int first, int end) {
    struct sweep shared = *sweep;
    return parallel_for(ctx, (struct parallel_loop){.first = first,
                                                    .end = end,
                                                    .threads = option_threads(ctx),
                                                    .run = visit_if_chosen,
                                                    .user = &shared,
                                                    .task = sweep->task,
                                                    .total = sweep->outages->count});
}
