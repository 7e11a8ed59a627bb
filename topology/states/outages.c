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

/* `links` is scratch space for all links. */
static bool add_group(buftail_context *ctx, const buftail_model *model, const char *group,
                      struct lost_link *links, struct outages *outages) {
    int count = 0;
    for (int l = 0; l < model->link_count; l++) {
        member_set members = members_in_risk_group(&model->links[l], group);
        int first = members ? first_of_pair(model, l) : NONE;
        if (members && (first == l || !members_in_risk_group(&model->links[first], group)))
            links[count++] = (struct lost_link){first, members};
    }
    const char *name = arena_format(ctx, &outages->arena, "srlg:%s", group);
    struct outage outage = {OUTAGE_GROUP,        name,
                            .node = NONE,        .links = links,
                            .link_count = count, .downtime = risk_group_downtime(model, group)};
    bool is_listed_already = count == 1 && (links[0].members == ALL_MEMBERS ||
                                            __builtin_popcountll(links[0].members) == 1);
    return (is_listed_already && !outage.downtime.source) || add_outage(ctx, outages, outage);
}

static bool add_new_groups(buftail_context *ctx, const buftail_model *model, const char *list,
                           struct name_index *seen, struct lost_link *links,
                           struct outages *outages) {
    struct span name;
    while (next_risk_group(&list, &name)) {
        if (name_index_find(seen, name.text, name.length) != NONE)
            continue;
        const char *group = arena_text(ctx, &outages->arena, name.text, name.length);
        int *place = group ? name_index_place(ctx, seen, group) : NULL;
        if (!place || !add_group(ctx, model, group, links, outages))
            return false;
        *place = 0;
    }
    return true;
}

static bool add_groups(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    struct name_index seen = {0};
    struct lost_link *links;
    bool added = ARENA_ARRAY(ctx, &outages->arena, links, model->link_count);
    for (const struct link *link = model->links; added && link < model->links + model->link_count;
         link++) {
        added = add_new_groups(ctx, model, link->srlg, &seen, links, outages);
        for (int m = 0; added && link->member_srlgs && m < link->members; m++)
            added = add_new_groups(ctx, model, link->member_srlgs[m], &seen, links, outages);
    }
    name_index_free(&seen);
    return added;
}

/* A plain link is its own only member. */
static struct downtime own_downtime(const struct link *link, enum outage_kind kind) {
    struct downtime whole = link->downtime, member = link->member_downtime;
    if (kind == OUTAGE_MEMBER)
        return member;
    if (link->members > 1 || !member.source)
        return whole;
    return (struct downtime){whole.share + member.share - whole.share * member.share,
                             member.source};
}

/* Where both directions are links of their own, either may give the rate. */
static struct downtime downtime_of(const buftail_model *model, int link, enum outage_kind kind) {
    int back = link_way_back(model, link);
    struct downtime forth = own_downtime(&model->links[link], kind),
                    other = own_downtime(&model->links[back == NONE ? link : back], kind);
    if ((forth.source == RATE_GIVEN) != (other.source == RATE_GIVEN))
        return forth.source == RATE_GIVEN ? forth : other;
    return other.share > forth.share ? other : forth;
}

static bool add_links(buftail_context *ctx, const buftail_model *model, enum outage_kind kind,
                      struct outages *outages) {
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        if ((kind == OUTAGE_MEMBER && link->members < 2) || first_of_pair(model, l) != l)
            continue;
        const char *name = link_name_text(ctx, &outages->arena, model, l);
        if (name && kind == OUTAGE_MEMBER)
            name = arena_format(ctx, &outages->arena, "member:%s", name);
        struct lost_link lost = {l, kind == OUTAGE_MEMBER ? next_member(link) : ALL_MEMBERS};
        struct outage outage = {kind,
                                name,
                                .node = NONE,
                                .links = &lost,
                                .link_count = 1,
                                .downtime = downtime_of(model, l, kind)};
        if (!add_outage(ctx, outages, outage))
            return false;
    }
    return true;
}

bool list_link_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    return add_links(ctx, model, OUTAGE_LINK, outages) &&
           add_links(ctx, model, OUTAGE_MEMBER, outages) && add_groups(ctx, model, outages);
}

bool list_node_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages) {
    for (int n = 0; n < model->node_count; n++)
        if (!add_outage(ctx, outages,
                        (struct outage){OUTAGE_NODE, model->nodes[n].name, .node = n,
                                        .downtime = model->nodes[n].downtime}))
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
        for (int i = 0; i < outage->more_node_count; i++)
            damaged->nodes[outage->more_nodes[i]].failed = true;
        for (int i = 0; i < outage->link_count; i++)
            fail_members(damaged, outage->links[i].link, outage->links[i].members);
        network = network_build(ctx, damaged, NETWORK_SURVIVE_FAILURES);
    }
    if (network)
        network->model_arena = arena;
    else
        arena_free(&arena);
    return network;
}

static void reroute_without(struct rerouting *rerouting, const buftail_model *model, int index,
                            member_set lost) {
    struct link link = model->links[index];
    link.failed_members |= lost;
    if (survives_without(&link, 0))
        rerouting_keep_members(rerouting, index, working_members(&link));
    else
        rerouting_fail_link(rerouting, index);
}

void rerouting_fail_outage(struct rerouting *rerouting, const buftail_model *model,
                           const struct outage *outage) {
    if (outage->node != NONE)
        rerouting_fail_node(rerouting, outage->node);
    for (int i = 0; i < outage->more_node_count; i++)
        rerouting_fail_node(rerouting, outage->more_nodes[i]);
    for (int i = 0; i < outage->link_count; i++) {
        struct lost_link lost = outage->links[i];
        int back = link_way_back(model, lost.link);
        reroute_without(rerouting, model, lost.link, lost.members);
        if (back != NONE)
            reroute_without(rerouting, model, back, lost.members);
    }
}
