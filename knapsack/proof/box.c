#include "knapsack/proof/box.h"

#include "knapsack/costs.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_FRONTIER = 32 };

void box_free(struct box *box) {
    if (!box)
        return;
    free(box->inputs);
    free(box->least_scales);
    free(box->choices);
    free(box);
}

static struct box *box_allocate(buftail_context *ctx, int feeder_count, int queue_count,
                                int choice_count) {
    struct box *box = allocate(ctx, 1, sizeof *box);
    if (!box)
        return NULL;
    box->feeder_count = feeder_count;
    box->queue_count = queue_count;
    box->inputs = allocate(ctx, (size_t)feeder_count, sizeof *box->inputs);
    box->least_scales = allocate(ctx, 2 * (size_t)queue_count, sizeof *box->least_scales);
    if (!box->inputs || !box->least_scales ||
        !RESERVE(ctx, box->choices, box->choice_room, choice_count)) {
        box_free(box);
        return NULL;
    }
    box->most_scales = box->least_scales + queue_count;
    return box;
}

/* Among equal sessions, the later flow of a stage has the shorter route and comes first. */
static int by_cost(const void *left, const void *right) {
    const struct count_limits *a = left, *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    if (a->rate != b->rate)
        return a->rate > b->rate ? -1 : 1;
    return b->feeder - a->feeder;
}

static bool add_own_flows(buftail_context *ctx, struct box *box, const struct search_index *index,
                          struct range flows, int feeder, double budget) {
    int first = box->choice_count;
    if (!RESERVE(ctx, box->choices, box->choice_room, first + flows.end - flows.first))
        return false;
    for (int i = flows.first; i < flows.end; i++) {
        struct session_profile profile = index->profiles[index->heavy[i].profile];
        if (profile.cost <= budget) /* the feeder field holds the place until they are sorted */
            box->choices[box->choice_count++] = (struct count_limits){
                index->heavy[i].flow, i, profile.rate, profile.cost, {0, index->heavy[i].limit}};
    }
    qsort(box->choices + first, (size_t)(box->choice_count - first), sizeof *box->choices, by_cost);
    for (int i = first; i < box->choice_count; i++)
        box->choices[i].feeder = feeder;
    return true;
}

struct box *box_new(buftail_context *ctx, const struct search_index *index,
                    const struct feeder_tree *tree, double budget) {
    struct box *box = box_allocate(ctx, tree->count, index->network->queue_count, 0);
    if (!box)
        return NULL;
    box->outsider_spend.most = INFINITY;
    box->longest_frontier = FIRST_FRONTIER;
    for (int q = 0; q < box->queue_count; q++)
        box->most_scales[q] = 1;
    for (int v = 0; v < tree->count; v++) {
        int stage = tree->feeders[v].stage;
        box->inputs[v].most = INFINITY;
        if (stage != NONE &&
            !add_own_flows(ctx, box, index, index->stage_flows[stage], v, budget)) {
            box_free(box);
            return NULL;
        }
    }
    return box;
}

struct box *box_copy(buftail_context *ctx, const struct box *box) {
    struct box *copy = box_allocate(ctx, box->feeder_count, box->queue_count, box->choice_count);
    if (!copy)
        return NULL;
    copy->bound = box->bound;
    copy->longest_frontier = box->longest_frontier;
    copy->outsider_spend = box->outsider_spend;
    copy->outsiders_listed = box->outsiders_listed;
    copy->choice_count = box->choice_count;
    memcpy(copy->inputs, box->inputs, (size_t)box->feeder_count * sizeof *box->inputs);
    memcpy(copy->least_scales, box->least_scales,
           2 * (size_t)box->queue_count * sizeof *box->least_scales);
    memcpy(copy->choices, box->choices, (size_t)box->choice_count * sizeof *box->choices);
    return copy;
}

static bool has_choice(const struct box *box, int flow) {
    for (int i = 0; i < box->choice_count; i++)
        if (box->choices[i].flow == flow)
            return true;
    return false;
}

bool box_keep_near(buftail_context *ctx, struct box *box, const struct network *network,
                   const struct session_list *sessions, double distance) {
    if (!RESERVE(ctx, box->choices, box->choice_room, box->choice_count + sessions->count))
        return false;
    for (int i = 0; i < sessions->count; i++) {
        int flow = sessions->items[i].flow;
        const struct traffic_class *traffic = flow_class(network, flow);
        if (!has_choice(box, flow))
            box->choices[box->choice_count++] =
                (struct count_limits){flow,
                                      NONE,
                                      class_excess_rate(traffic),
                                      traffic->beta,
                                      {0, flow_session_limit(network, flow)}};
    }
    box->outsiders_listed = true;
    for (int i = 0; i < box->choice_count; i++) {
        struct extent *limits = &box->choices[i].count;
        double count = session_list_count(sessions, box->choices[i].flow);
        *limits =
            (struct extent){greater(0, count - distance), lesser(limits->most, count + distance)};
    }
    return true;
}

/* Returns the most that the listed outsiders can cost. */
static double trim_choices(struct box *box, const struct budget_shares *shares) {
    double outsider_most = 0;
    int kept = 0;
    for (int i = 0; i < box->choice_count; i++) {
        struct count_limits choice = box->choices[i];
        double budget = choice.feeder == NONE ? shares->outsider_free : shares->own_free;
        if (free_count(&choice) * choice.cost > budget)
            limit_free_count(&choice, budget / choice.cost);
        if (choice.feeder == NONE)
            outsider_most += choice.count.most * choice.cost;
        if (choice.count.most > 0)
            box->choices[kept++] = choice;
    }
    box->choice_count = kept;
    return outsider_most;
}

bool box_fit_budget(struct box *box, double budget, struct budget_shares *shares) {
    struct extent *spend = &box->outsider_spend;
    *shares = (struct budget_shares){0};
    for (int i = 0; i < box->choice_count; i++) {
        const struct count_limits *choice = &box->choices[i];
        *(choice->feeder == NONE ? &shares->outsider_fixed : &shares->own_fixed) +=
            choice->count.least * choice->cost;
    }
    spend->least = greater(spend->least, shares->outsider_fixed);
    spend->most = lesser(spend->most, budget - shares->own_fixed);
    shares->own_free = budget - shares->own_fixed - spend->least;
    shares->outsider_free = spend->most * (1 + COST_TOLERANCE) - shares->outsider_fixed;
    if (shares->own_free < 0 || shares->outsider_free < 0 || box->bound > budget)
        return false;
    double listed_most = trim_choices(box, shares);
    if (box->outsiders_listed) {
        spend->most = lesser(spend->most, listed_most);
        shares->outsider_free = lesser(shares->outsider_free,
                                       listed_most * (1 + COST_TOLERANCE) - shares->outsider_fixed);
    }
    return !cheaper(spend->most, spend->least);
}
