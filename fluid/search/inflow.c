#include "fluid/search/inflow.h"

#include <stdlib.h>
#include <string.h>

/* ---- Branches ---- */

/* Children go by name, so that ties do not depend on the order of the input. */
static void link_to_parent(struct inflow *inflow, int added) {
    const struct queue *queues = inflow->index->network->queues;
    struct branch *branches = inflow->branches;
    const char *name = queues[branches[added].queue].name;
    int *link = &branches[branches[added].parent].child;
    while (*link != NONE && strcmp(queues[branches[*link].queue].name, name) < 0)
        link = &branches[*link].sibling;
    branches[added].sibling = *link;
    *link = added;
}

static bool copy_feeders(buftail_context *ctx, struct inflow *inflow,
                         const struct feeder_tree *tree) {
    inflow->branches = allocate(ctx, (size_t)tree->count, sizeof *inflow->branches);
    for (int b = 0; inflow->branches && b < tree->count; b++) {
        struct feeder feeder = tree->feeders[b];
        inflow->branches[inflow->branch_count++] = (struct branch){.queue = feeder.queue,
                                                                   .parent = feeder.parent,
                                                                   .child = NONE,
                                                                   .sibling = NONE,
                                                                   .stage = feeder.stage,
                                                                   .carried = feeder.load};
        if (b > 0)
            link_to_parent(inflow, b);
    }
    return inflow->branches != NULL;
}

bool inflow_build(buftail_context *ctx, const struct search_index *index,
                  struct feeder_cache *feeders, int queue, int avoided, struct inflow *inflow) {
    const struct network *network = index->network;
    *inflow = (struct inflow){.index = index, .avoided = avoided};
    const struct feeder_tree *tree = feeders_of(ctx, feeders, queue);
    if (!tree || !copy_feeders(ctx, inflow, tree))
        return false;
    for (int b = inflow->branch_count - 1; b > 0; b--) {
        struct branch branch = inflow->branches[b];
        double scale = network->queues[branch.queue].capacity / index->mean_input[branch.queue];
        inflow->branches[branch.parent].carried += branch.carried * fmin(1, scale);
    }
    return true;
}

void inflow_free(struct inflow *inflow) {
    free(inflow->branches);
    free(inflow->offers);
}

/* ---- Offers ---- */

static bool beats(struct cover_item item, struct session_profile other) {
    return item.rate >= other.rate && item.cost <= other.cost && isinf(item.limit);
}

static bool chain_beats(const struct inflow *inflow, int chain, int barrier,
                        struct session_profile other) {
    for (int o = chain; o != barrier; o = inflow->offers[o].next)
        if (beats(inflow->offers[o].item, other))
            return true;
    return false;
}

static bool is_offered(const struct inflow *inflow, int flow) {
    return inflow->avoided == NONE ||
           flow_stage_at(inflow->index->network, flow, inflow->avoided) == NONE;
}

static bool offer_flow(buftail_context *ctx, struct inflow *inflow, int b,
                       struct heavy_flow heavy) {
    struct session_profile profile = inflow->index->profiles[heavy.profile];
    const struct branch *branch = &inflow->branches[b];
    int same = NONE;
    for (int o = branch->offers.first; o < inflow->offer_count; o++) {
        if (beats(inflow->offers[o].item, profile))
            return true;
        same = inflow->offers[o].profile == heavy.profile ? o : same;
    }
    if (chain_beats(inflow, branch->chain, branch->barrier, profile) ||
        !is_offered(inflow, heavy.flow))
        return true;
    if (same != NONE) {
        inflow->offers[same].item.limit += heavy.limit;
        return true;
    }
    if (!RESERVE(ctx, inflow->offers, inflow->offer_room, inflow->offer_count + 1))
        return false;
    inflow->offers[inflow->offer_count++] =
        (struct offer){b, heavy.profile, NONE, {profile.rate, profile.cost, heavy.limit}};
    return true;
}

static int cheapest_then_fastest(const void *left, const void *right) {
    struct cover_item a = ((const struct offer *)left)->item;
    struct cover_item b = ((const struct offer *)right)->item;
    if (a.cost != b.cost)
        return a.cost < b.cost ? -1 : 1;
    return (a.rate < b.rate) - (a.rate > b.rate);
}

/* Drops the branch's offers that a later one of its own beats, and chains the rest. */
static void chain_offers(struct inflow *inflow, struct branch *branch) {
    int first = branch->offers.first, kept = first, inherited = branch->chain;
    if (inflow->offer_count - first > 1)
        qsort(inflow->offers + first, (size_t)(inflow->offer_count - first), sizeof *inflow->offers,
              cheapest_then_fastest);
    for (int o = first; o < inflow->offer_count; o++) {
        struct offer offer = inflow->offers[o];
        if (chain_beats(inflow, branch->chain, inherited, inflow->index->profiles[offer.profile]))
            continue;
        offer.next = branch->chain;
        if (isinf(offer.item.limit))
            branch->chain = kept;
        inflow->offers[kept++] = offer;
    }
    inflow->offer_count = branch->offers.end = kept;
}

/* Whether the offers from `chain` up to `barrier` beat every affordable session at a queue. */
static bool chain_beats_queue(const struct inflow *inflow, int chain, int barrier, int queue,
                              double budget) {
    const struct cover_item *items;
    for (int i = 0, count = queue_cover_items(inflow->index, queue, &items); i < count; i++)
        if (items[i].cost <= budget &&
            !chain_beats(inflow, chain, barrier,
                         (struct session_profile){items[i].rate, items[i].cost}))
            return false;
    return true;
}

static bool list_branch_offers(buftail_context *ctx, struct inflow *inflow, int b, double budget) {
    const struct search_index *index = inflow->index;
    struct branch *branch = &inflow->branches[b];
    int root = inflow->branches[0].queue;
    struct range flows = {0, 0};
    if (branch->stage != NONE &&
        !chain_beats_queue(inflow, branch->chain, branch->barrier, root, budget))
        flows = index->stage_flows[branch->stage];
    branch->offers.first = inflow->offer_count;
    for (int i = flows.first; i < flows.end; i++)
        if (index->profiles[index->heavy[i].profile].cost <= budget &&
            !offer_flow(ctx, inflow, b, index->heavy[i]))
            return false;
    chain_offers(inflow, branch);
    return true;
}

/* A release adds less to the root's traffic than the rate of the sessions that primed it. So it is
 * no use if offers on the way to the root beat every session that could prime the queue. */
static bool worth_priming(const struct inflow *inflow, const struct branch *branch, double budget) {
    const struct search_index *index = inflow->index;
    double mean = index->mean_input[branch->queue];
    return !reaches(mean, index->network->queues[branch->queue].capacity) &&
           !chain_beats_queue(inflow, branch->chain, NONE, branch->queue, budget);
}

bool inflow_list_offers(buftail_context *ctx, struct inflow *inflow, double budget,
                        const double *priming_bounds) {
    inflow->offer_count = 0;
    for (int b = 0; b < inflow->branch_count; b++) {
        struct branch *branch = &inflow->branches[b];
        int barrier = b == 0 ? NONE : inflow->branches[branch->parent].barrier;
        branch->chain = b == 0 ? NONE : inflow->branches[branch->parent].chain;
        bool hopeful = b > 0 && priming_bounds && isfinite(priming_bounds[branch->queue]) &&
                       priming_bounds[branch->queue] <= budget &&
                       worth_priming(inflow, branch, budget);
        branch->barrier = hopeful ? branch->chain : barrier;
        if (!list_branch_offers(ctx, inflow, b, budget))
            return false;
        branch->primable = hopeful && worth_priming(inflow, branch, budget);
        if (!branch->primable)
            branch->barrier = barrier;
    }
    return true;
}

/* ---- From offers to flows ---- */

static int hop_count(const struct network *network, int flow) {
    int count = 0;
    for (int hop = network->flows[flow].last_hop; hop != NONE; hop = network->hops[hop].parent)
        count++;
    return count;
}

/* A short route disturbs least. */
static bool preferred(const struct network *network, int flow, int other) {
    int order = hop_count(network, flow) - hop_count(network, other);
    order =
        order ? order : strcmp(flow_class(network, flow)->name, flow_class(network, other)->name);
    return order ? order < 0 : flow < other;
}

/* The offer's flow that comes next after `previous` in order of preference. */
static int next_flow(const struct inflow *inflow, struct offer offer, int previous) {
    const struct search_index *index = inflow->index;
    struct range flows = index->stage_flows[inflow->branches[offer.branch].stage];
    int best = NONE;
    for (int i = flows.first; i < flows.end; i++) {
        int flow = index->heavy[i].flow;
        if (index->heavy[i].profile == offer.profile && is_offered(inflow, flow) &&
            (previous == NONE || preferred(index->network, previous, flow)) &&
            (best == NONE || preferred(index->network, flow, best)))
            best = flow;
    }
    return best;
}

bool inflow_schedule(buftail_context *ctx, const struct inflow *inflow, int offer,
                     struct timed_sessions wanted, struct schedule *schedule) {
    struct timed_sessions placed = wanted;
    for (placed.flow = NONE; wanted.count > 0; wanted.count -= placed.count) {
        placed.flow = next_flow(inflow, inflow->offers[offer], placed.flow);
        placed.count = (int64_t)fmin((double)wanted.count,
                                     flow_session_limit(inflow->index->network, placed.flow));
        if (!schedule_append(ctx, schedule, &placed, 1))
            return false;
    }
    return true;
}
