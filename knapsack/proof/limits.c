/* See docs/search.md, "Intervals". */
#include "knapsack/proof/limits.h"

/* Limits must cross by this much to empty a box: far more than the rounding in their sums. */
static const double CONFLICT_MARGIN = 1e-11;

static void add_to_bound(struct rate_bound *bound, double rate, double cost, double count) {
    bound->rate += rate * count;
    bound->yield = greater(bound->yield, rate / cost);
}

static double most_rate(struct rate_bound bound, double budget) {
    return bound.rate > 0 ? lesser(bound.rate, bound.yield * budget) : 0;
}

/* Before the root an own session is part of X, so it counts here only once past it. */
static void add_fixed_sessions(struct tree_search *search, const struct box *box,
                               const struct count_limits *choice) {
    int length = flow_queues(search->network, choice->flow, search->route);
    struct extent rate = {choice->count.least * choice->rate, choice->count.least * choice->rate};
    bool counted = choice->feeder == NONE;
    for (int k = 0; k < length; k++) {
        int q = search->route[k];
        if (counted) {
            search->queues[q].fixed.least += rate.least;
            search->queues[q].fixed.most += rate.most;
        }
        counted = counted || q == search->goal->queue;
        rate.least *= box->least_scales[q];
        rate.most *= box->most_scales[q];
    }
    spend_work(search, 4 * (int64_t)length);
}

static void add_free_sessions(struct tree_search *search, const struct count_limits *choice) {
    const struct stage *stages = search->network->stages;
    for (int s = search->network->flows[choice->flow].last_stage;
         s != NONE && stages[s].queue != search->goal->queue; s = stages[s].parent) {
        struct queue_limits *queue = &search->queues[stages[s].queue];
        add_to_bound(choice->feeder == NONE ? &queue->outsiders : &queue->onward, choice->rate,
                     choice->cost, free_count(choice));
        spend_work(search, 3);
    }
}

/* Until they are listed, any affordable session that crosses a queue may be an outsider. */
static void add_unlisted_outsiders(struct tree_search *search, int queue) {
    const struct cover_item *items;
    int count = queue_cover_items(search->goal->index, queue, &items);
    for (int i = 0; i < count; i++)
        if (items[i].cost <= search->shares.outsider_free)
            add_to_bound(
                &search->queues[queue].outsiders, items[i].rate, items[i].cost,
                lesser(items[i].limit, floor(search->shares.outsider_free / items[i].cost)));
    spend_work(search, 2 * (int64_t)count);
}

static void limit_sessions(struct tree_search *search, const struct box *box) {
    bool unlisted = !box->outsiders_listed && search->shares.outsider_free > 0;
    for (int q = 0; q < box->queue_count; q++) {
        search->queues[q] = (struct queue_limits){0};
        if (unlisted && q != search->goal->queue)
            add_unlisted_outsiders(search, q);
    }
    for (int i = 0; i < box->choice_count; i++) {
        if (box->choices[i].count.least > 0)
            add_fixed_sessions(search, box, &box->choices[i]);
        if (free_count(&box->choices[i]) > 0)
            add_free_sessions(search, &box->choices[i]);
    }
    double root_capacity = search->tree->feeders[0].capacity;
    for (int q = 0; q < box->queue_count; q++) {
        struct queue_limits *queue = &search->queues[q];
        queue->onward_rate =
            lesser(most_rate(queue->onward, search->shares.own_free), root_capacity);
        queue->outsider_rate = most_rate(queue->outsiders, search->shares.outsider_free);
    }
    spend_work(search, 12 * (int64_t)box->queue_count);
}

static double most_other_input(const struct tree_search *search, int q) {
    const struct queue_limits *queue = &search->queues[q];
    return search->most_cross[q] + queue->fixed.most + queue->onward_rate;
}

static void sum_own_inputs(struct tree_search *search, const struct box *box) {
    for (int v = 0; v < search->tree->count; v++)
        search->queues[search->tree->feeders[v].queue].own = (struct extent){0, 0};
    for (int v = 0; v < search->tree->count; v++) {
        struct extent *own = &search->queues[search->tree->feeders[v].queue].own;
        own->least += box->inputs[v].least;
        own->most += box->inputs[v].most;
    }
}

/* S = min(1, C / A) at the two limits on A. */
static void limit_scales(struct tree_search *search, struct box *box) {
    sum_own_inputs(search, box);
    for (int q = 0; q < box->queue_count; q++) {
        struct queue_limits *queue = &search->queues[q];
        double capacity = search->network->queues[q].capacity;
        double least = queue->own.least + queue->fixed.least + search->least_cross[q];
        queue->insider_input = queue->own.most + most_other_input(search, q);
        double most = queue->insider_input + queue->outsider_rate;
        box->least_scales[q] = greater(box->least_scales[q], most > capacity ? capacity / most : 1);
        if (least > capacity)
            box->most_scales[q] = lesser(box->most_scales[q], capacity / least);
    }
    spend_work(search, 4 * ((int64_t)box->queue_count + search->tree->count));
}

/* A queue is followed if it may throttle the tree, or if it may throttle for certain. */
static bool limit_mean_cross(struct tree_search *search, const struct box *box) {
    bool throttled = false;
    for (int q = 0; q < box->queue_count; q++) {
        const struct queue_limits *queue = &search->queues[q];
        bool certain = q != search->goal->queue && search->cross.unscaled[q] + queue->fixed.least >
                                                       search->network->queues[q].capacity;
        if (certain && !search->cross.tracked[q] &&
            !cross_track(search->goal->ctx, &search->cross, q))
            return false;
        search->followed[q] = search->cross.tracked[q] && box->least_scales[q] < 1 &&
                              (certain || queue->own.most > 0);
        throttled = throttled || (box->most_scales[q] < 1 && q != search->goal->queue);
    }
    cross_rates(&search->cross, box->least_scales, search->followed, search->least_cross);
    if (throttled)
        cross_rates(&search->cross, box->most_scales, search->followed, search->most_cross);
    return true;
}

/* Where a queue stands in several places, each place's X is cross traffic to the others. */
static void limit_feeder_cross(struct tree_search *search, const struct box *box) {
    for (int v = 1; v < search->tree->count; v++) {
        int q = search->tree->feeders[v].queue;
        search->relaxation.branches[v].cross =
            search->least_cross[q] + search->queues[q].fixed.least +
            greater(0, search->queues[q].own.least - box->inputs[v].least);
    }
}

/* X is at most what all sessions on sale could bring, and at most what the budget buys at the best
 * yield, since no feeder passes on more than it gains. */
void limit_inputs_from_above(struct tree_search *search, struct box *box) {
    struct relaxation *relaxation = &search->relaxation;
    for (int v = 0; v < search->tree->count; v++) {
        const struct relaxed_feeder *branch = &relaxation->branches[v];
        struct rate_bound bound = {0, 0};
        for (int i = branch->items.first; i < branch->items.end; i++)
            add_to_bound(&bound, relaxation->items[i].rate, relaxation->items[i].cost,
                         relaxation->items[i].limit);
        search->feeders[v].input.most = branch->base + most_rate(bound, relaxation->budget);
        search->feeders[v].fixed_input = branch->base;
        search->feeders[v].yield = bound.yield;
    }
    for (int v = search->tree->count - 1; v >= 0; v--) {
        const struct feeder_limits *feeder = &search->feeders[v];
        double bought = feeder->yield > 0 ? feeder->yield * relaxation->budget : 0;
        double most = lesser(feeder->input.most, feeder->fixed_input + bought);
        box->inputs[v].most = most = lesser(most, box->inputs[v].most);
        relaxation->branches[v].input = box->inputs[v];
        if (v == 0)
            break;
        struct feeder_limits *parent = &search->feeders[search->tree->feeders[v].parent];
        parent->input.most += branch_output(relaxation, v, most);
        parent->fixed_input += branch_output(relaxation, v, lesser(most, feeder->fixed_input));
        parent->yield = greater(parent->yield, feeder->yield);
    }
    spend_work(search, 12 * (int64_t)search->tree->count + 2 * (int64_t)relaxation->item_count);
}

static void limit_inputs_from_below(struct tree_search *search, struct box *box) {
    const struct feeder_tree *tree = search->tree;
    for (int v = 0; v < tree->count; v++)
        search->feeders[v].input.least = search->relaxation.branches[v].base;
    for (int v = tree->count - 1; v >= 0; v--) {
        double least = greater(box->inputs[v].least, search->feeders[v].input.least);
        box->inputs[v].least = least;
        if (v > 0)
            search->feeders[tree->feeders[v].parent].input.least +=
                least * box->least_scales[tree->feeders[v].queue];
    }
}

/* Limits that cross by a rounding error are made to meet instead. */
static bool limits_agree(struct tree_search *search, struct box *box) {
    for (int v = 0; v < search->tree->count; v++) {
        struct extent *input = &box->inputs[v];
        if (input->least > input->most * (1 + CONFLICT_MARGIN))
            return false;
        input->least = lesser(input->least, input->most);
        search->relaxation.branches[v].input = *input;
    }
    for (int q = 0; q < box->queue_count; q++)
        if (box->least_scales[q] > box->most_scales[q] * (1 + CONFLICT_MARGIN))
            return false;
    return box->inputs[0].most > search->relaxation.target;
}

/* Each pass reads only limits that already hold, so any order is valid. This one starts from no
 * cross traffic at all. That bounds X from above, hence the scales and the cross traffic from
 * below, and with that cross traffic X and the scales once more. */
bool tighten_limits(struct tree_search *search, struct box *box, double budget, bool *possible) {
    *possible = box_fit_budget(box, budget, &search->shares);
    if (!*possible)
        return true;
    if (!offer_choices(search, box))
        return false;
    limit_sessions(search, box);
    for (int q = 0; q < box->queue_count; q++) {
        search->least_cross[q] = 0;
        search->most_cross[q] = search->cross.unscaled[q];
    }
    for (int v = 0; v < search->tree->count; v++)
        search->relaxation.branches[v].cross = 0;
    limit_inputs_from_above(search, box);
    limit_scales(search, box);
    limit_inputs_from_below(search, box);
    if (!limit_mean_cross(search, box))
        return false;
    sum_own_inputs(search, box);
    limit_feeder_cross(search, box);
    limit_inputs_from_above(search, box);
    limit_scales(search, box);
    *possible = limits_agree(search, box);
    return true;
}
