/* See docs/search.md, "Outsiders". */
#include "knapsack/proof/outsiders.h"

/* Rate at the root per cost: of the best outsider, and of own sessions. */
struct yields {
    double best, own;
};

double insider_scale(const struct tree_search *search, const struct box *box, int queue) {
    double capacity = search->network->queues[queue].capacity;
    double input = search->queues[queue].insider_input;
    return greater(box->least_scales[queue], input > capacity ? capacity / input : 1);
}

void limit_own_counts(const struct tree_search *search, struct box *box, double surplus) {
    for (int i = 0; i < box->choice_count && box->choices[i].feeder != NONE; i++) {
        struct count_limits *choice = &box->choices[i];
        double loss = session_loss(&search->prices, choice->feeder, choice->rate, choice->cost);
        if (loss * free_count(choice) > surplus)
            limit_free_count(choice, surplus / loss);
    }
}

/* What undecided outsiders can take from a queue's mean cross traffic. */
static double removable_cross(const struct tree_search *search, int q) {
    return search->followed[q] ? greater(0, search->insider_cross[q] - search->least_cross[q]) : 0;
}

/* The most that a feeder's profit gains for each unit of cross traffic removed. The profit is
 * convex in Y but for two kinks, so the steepest chord ends at one of those or at the far end. */
static double removal_worth(struct tree_search *search, int v, double least_cross) {
    struct relaxed_feeder *branch = &search->relaxation.branches[v];
    double capacity = search->tree->feeders[v].capacity, most_cross = branch->cross, worth = 0;
    double profit = branch_profit(&search->prices, &search->relaxation, v);
    double ends[] = {least_cross, capacity - branch->input.most, capacity - branch->input.least};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (ends[i] >= least_cross && ends[i] < most_cross - 1e-13 * capacity) {
            branch->cross = ends[i];
            double gain = branch_profit(&search->prices, &search->relaxation, v) - profit;
            worth = greater(worth, gain / (most_cross - ends[i]));
        }
    branch->cross = least_cross;
    return worth;
}

/* A rate Z past a slack d = C - A takes the share (Z - d) / (A + Z) from all traffic at the queue.
 * This is the most that it takes per unit of Z, which is at Z = d + sqrt(d C). */
static double share_per_rate(const struct tree_search *search, int q) {
    double capacity = search->network->queues[q].capacity, input = search->queues[q].insider_input;
    double slack = capacity - input, most = search->queues[q].outsider_rate;
    if (most <= greater(slack, 0))
        return 0;
    if (slack <= 0)
        return 1 / input;
    double rate = lesser(most, slack + sqrt(slack * capacity));
    return (rate - slack) / ((input + rate) * rate);
}

/* Throttling a feeder takes the same share from the traffic bound for the root. */
static void deduct_own_losses(struct tree_search *search, const struct box *box) {
    for (int v = 1; v < search->tree->count; v++) {
        const struct feeder *feeder = &search->tree->feeders[v];
        search->throttle_worth[feeder->queue] -= search->prices.rate[feeder->parent] *
                                                 box->inputs[v].least *
                                                 search->scales[feeder->queue];
    }
}

/* Prices the relaxation as if there were no undecided outsider. Leaves in `outsider_worth` the
 * worth of a unit of outsider rate at each queue. */
static bool price_queues(struct tree_search *search, const struct box *box) {
    struct relaxation *relaxation = &search->relaxation;
    for (int q = 0; q < box->queue_count; q++) {
        search->scales[q] = insider_scale(search, box, q);
        search->worth[q] = 0;
    }
    cross_rates(&search->cross, search->scales, search->followed, search->insider_cross);
    for (int v = 1; v < search->tree->count; v++)
        relaxation->branches[v].cross += removable_cross(search, search->tree->feeders[v].queue);
    if (!prices_find(search->goal->ctx, &search->prices, relaxation))
        return false;
    for (int v = 1; v < search->tree->count; v++) {
        int q = search->tree->feeders[v].queue;
        double removable = removable_cross(search, q);
        if (removable > 0)
            search->worth[q] +=
                removal_worth(search, v, greater(0, relaxation->branches[v].cross - removable));
    }
    cross_throttle_worth(&search->cross, search->scales, search->worth, search->throttle_worth);
    deduct_own_losses(search, box);
    for (int q = 0; q < box->queue_count; q++)
        search->outsider_worth[q] = search->throttle_worth[q] > 0
                                        ? search->throttle_worth[q] * share_per_rate(search, q)
                                        : 0;
    spend_work(search, 10 * ((int64_t)box->queue_count + search->tree->count));
    return true;
}

/* A stage's value is the sum over its queues, and minus infinity once it has passed the root. */
static bool value_stages(struct tree_search *search) {
    const struct network *network = search->network;
    if (!search->stage_values &&
        !ARENA_ARRAY(search->goal->ctx, &search->arena, search->stage_values, network->stage_count))
        return false;
    search->outsider_worth[search->goal->queue] = -INFINITY;
    for (int s = 0; s < network->stage_count; s++) {
        const struct stage *stage = &network->stages[s];
        search->stage_values[s] = search->outsider_worth[stage->queue] +
                                  (stage->parent == NONE ? 0 : search->stage_values[stage->parent]);
    }
    spend_work(search, 2 * (int64_t)network->stage_count);
    return true;
}

static double route_value(struct tree_search *search, const struct box *box, int flow) {
    const struct stage *stages = search->network->stages;
    int stage = search->network->flows[flow].last_stage;
    if (!box->outsiders_listed)
        return search->stage_values[stage];
    double value = 0;
    for (; stage != NONE; stage = stages[stage].parent) {
        int q = stages[stage].queue;
        value = value * box->most_scales[q] + search->outsider_worth[q];
        spend_work(search, 1);
    }
    return value;
}

static int outsider_count(const struct tree_search *search, const struct box *box) {
    return box->outsiders_listed ? box->choice_count : search->goal->index->heavy_count;
}

/* Sets the i-th outsider and its yield. False if it is none, or has no undecided session. */
static inline bool outsider_at(struct tree_search *search, const struct box *box, int i,
                               struct count_limits *choice, double *yield) {
    const struct search_index *index = search->goal->index;
    if (box->outsiders_listed) {
        *choice = box->choices[i];
    } else {
        struct session_profile profile = index->profiles[index->heavy[i].profile];
        *choice = (struct count_limits){
            index->heavy[i].flow, NONE, profile.rate, profile.cost, {0, index->heavy[i].limit}};
    }
    if (choice->feeder != NONE || free_count(choice) < 1 ||
        choice->cost > search->shares.outsider_free)
        return false;
    *yield = route_value(search, box, choice->flow) * choice->rate / choice->cost;
    return *yield >= 0;
}

static double best_yield(struct tree_search *search, const struct box *box) {
    double best = 0, yield;
    struct count_limits choice;
    for (int i = 0; i < outsider_count(search, box); i++)
        if (outsider_at(search, box, i, &choice, &yield) &&
            (yield > best || search->best_outsider == NONE)) {
            best = yield;
            search->best_outsider = choice.flow;
        }
    spend_work(search, 6 * (int64_t)outsider_count(search, box));
    return best;
}

/* Each session gives up the amount by which it trails the better use of its cost. */
static bool limit_outsider_counts(struct tree_search *search, struct box *box, struct yields yields,
                                  double surplus) {
    int own_count = box->choice_count, count = outsider_count(search, box);
    for (int i = 0; i < count; i++) {
        struct count_limits choice;
        double yield;
        if (!outsider_at(search, box, i, &choice, &yield))
            continue;
        double loss = (greater(yields.best, yields.own) - yield) * choice.cost;
        if (loss * free_count(&choice) > surplus)
            limit_free_count(&choice, surplus / loss);
        if (box->outsiders_listed) {
            box->choices[i] = choice;
        } else if (choice.count.most >= 1) {
            if (box->choice_count - own_count == search->most_listed) {
                box->choice_count = own_count;
                return true;
            }
            if (!RESERVE(search->goal->ctx, box->choices, box->choice_room, box->choice_count + 1))
                return false;
            box->choices[box->choice_count++] = choice;
        }
    }
    box->outsiders_listed = true;
    spend_work(search, 6 * (int64_t)count);
    return true;
}

bool price_outsiders(struct tree_search *search, struct box *box, bool *possible) {
    const struct budget_shares *shares = &search->shares;
    search->best_outsider = NONE;
    if (!price_queues(search, box) || (!box->outsiders_listed && !value_stages(search)))
        return false;
    struct yields yields = {best_yield(search, box), search->prices.cost};
    /* The relaxation's budget has left out the least that outsiders must still spend. */
    struct extent spend = {box->outsider_spend.least - shares->outsider_fixed,
                           shares->outsider_free};
    double edge = yields.best - yields.own;
    double surplus = search->prices.surplus + yields.best * spend.least +
                     greater(edge, 0) * (spend.most - spend.least);
    *possible = surplus >= 0;
    search->outsider_gain = surplus - search->prices.surplus;
    box->bound = greater(box->bound, shares->own_fixed + box->outsider_spend.least +
                                         shares->own_free - surplus / yields.own);
    if (!*possible)
        return true;
    if (edge < 0)
        box->outsider_spend.most =
            lesser(box->outsider_spend.most, box->outsider_spend.least - surplus / edge);
    limit_own_counts(search, box, surplus);
    return limit_outsider_counts(search, box, yields, surplus + greater(-edge, 0) * spend.least);
}
