#include "topology/states/faults.h"

#include "support/order.h"
#include "topology/scenario/links.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

/* Odds need every component to be up now and then. */
static const double MOST_DOWN = 1 - 1e-12;

static bool add_fault(buftail_context *ctx, struct faults *faults, struct fault fault) {
    if (!RESERVE(ctx, faults->items, faults->room, faults->count + 1))
        return false;
    faults->items[faults->count++] = fault;
    return true;
}

static bool add_members_fault(buftail_context *ctx, struct faults *faults, struct fault fault,
                              member_set members, const char *name) {
    struct lost_link lost = {fault.outage.links[0].link, members};
    fault.outage.name = name;
    fault.outage.links = arena_copy(ctx, &faults->components.arena, &lost, 1, sizeof lost);
    return name && fault.outage.links && add_fault(ctx, faults, fault);
}

static bool add_each_member(buftail_context *ctx, const struct link *link, struct fault fault,
                            struct faults *faults) {
    for (int m = 0; m < link->members; m++) {
        fault.exclusive = faults->count;
        if (!(link->failed_members >> m & 1) &&
            !add_members_fault(ctx, faults, fault, (member_set)1 << m, fault.outage.name))
            return false;
    }
    return true;
}

/* The last count is the one that takes the bundle down, and stands for the higher ones too. */
static bool add_member_counts(buftail_context *ctx, struct link link, double share,
                              struct fault fault, struct faults *faults) {
    unsigned working = (unsigned)working_members(&link);
    member_set before = link.failed_members;
    for (unsigned lost = 1; survives_without(&link, 0); lost++) {
        link.failed_members |= next_member(&link);
        double chance = survives_without(&link, 0) ? gsl_ran_binomial_pdf(lost, share, working)
                                                   : gsl_cdf_binomial_Q(lost - 1, share, working);
        fault.log_odds = log(chance) - working * log1p(-share);
        const char *name =
            lost == 1
                ? fault.outage.name
                : arena_format(ctx, &faults->components.arena, "%s x%u%s", fault.outage.name, lost,
                               survives_without(&link, 0) || lost == working ? "" : "+");
        if (chance > 0 &&
            !add_members_fault(ctx, faults, fault, link.failed_members & ~before, name))
            return false;
    }
    return true;
}

static bool add_component(buftail_context *ctx, const buftail_model *model, int component,
                          struct faults *faults) {
    const struct outage *outage = &faults->components.items[component];
    double share = fmin(outage->downtime.share, MOST_DOWN);
    const struct link *link = outage->link_count ? &model->links[outage->links[0].link] : NULL;
    bool is_down =
        link ? link->failed && outage->kind != OUTAGE_GROUP : model->nodes[outage->node].failed;
    if (!(share > 0) || is_down)
        return true;
    struct fault fault = {*outage, component, faults->count, log(share) - log1p(-share)};
    if (!link || outage->kind != OUTAGE_MEMBER) {
        faults->log_intact += log1p(-share);
        return add_fault(ctx, faults, fault);
    }
    faults->log_intact += working_members(link) * log1p(-share);
    return link->member_srlgs ? add_each_member(ctx, link, fault, faults)
                              : add_member_counts(ctx, *link, share, fault, faults);
}

static int likeliest_first(const void *left, const void *right) {
    const struct fault *a = left, *b = right;
    int sign = order_of(b->log_odds, a->log_odds);
    sign = sign ? sign : a->exclusive - b->exclusive;
    return sign ? sign
                : (a->outage.links[0].members > b->outage.links[0].members) -
                      (a->outage.links[0].members < b->outage.links[0].members);
}

bool list_faults(buftail_context *ctx, const buftail_model *model, struct faults *faults) {
    *faults = (struct faults){0};
    bool listed = list_link_outages(ctx, model, &faults->components) &&
                  list_node_outages(ctx, model, &faults->components);
    for (int c = 0; listed && c < faults->components.count; c++)
        listed = add_component(ctx, model, c, faults);
    if (!listed ||
        !ARENA_ARRAY(ctx, &faults->components.arena, faults->log_boosts, faults->count + 1))
        return false;
    if (faults->count > 0)
        qsort(faults->items, (size_t)faults->count, sizeof *faults->items, likeliest_first);
    for (int f = faults->count - 1; f >= 0; f--)
        faults->log_boosts[f] = faults->log_boosts[f + 1] + fmax(0, faults->items[f].log_odds);
    return true;
}

void faults_free(struct faults *faults) {
    free(faults->items);
    outages_free(&faults->components);
    *faults = (struct faults){0};
}

bool has_failure_rates(const buftail_model *model) {
    bool any = model->risk_group_count > 0;
    for (int l = 0; l < model->link_count; l++)
        any |= model->links[l].downtime.source || model->links[l].member_downtime.source;
    for (int n = 0; n < model->node_count; n++)
        any |= model->nodes[n].downtime.source != RATE_UNKNOWN;
    return any;
}

double outage_probability(const buftail_model *model, const struct outage *outage) {
    if (!outage->downtime.source)
        return NAN;
    if (outage->kind != OUTAGE_MEMBER)
        return outage->downtime.share;
    return -expm1(working_members(&model->links[outage->links[0].link]) *
                  log1p(-outage->downtime.share));
}

bool joint_outage_init(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       struct joint_outage *joint) {
    return ARENA_ARRAY(ctx, arena, joint->links, model->link_count);
}

static void add_lost_link(struct joint_outage *joint, struct lost_link lost) {
    int place = 0;
    while (place < joint->outage.link_count && joint->links[place].link != lost.link)
        place++;
    if (place == joint->outage.link_count)
        joint->links[joint->outage.link_count++] = lost;
    joint->links[place].members |= lost.members;
}

const struct outage *join_faults(const struct faults *faults, const struct fault_set *set,
                                 struct joint_outage *joint) {
    joint->outage =
        (struct outage){.node = NONE, .links = joint->links, .more_nodes = joint->nodes};
    for (int i = 0; i < set->count; i++) {
        const struct outage *part = &faults->items[set->faults[i]].outage;
        if (part->node != NONE)
            joint->nodes[joint->outage.more_node_count++] = part->node;
        for (int k = 0; k < part->link_count; k++)
            add_lost_link(joint, part->links[k]);
    }
    return &joint->outage;
}
