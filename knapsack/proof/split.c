#include "knapsack/proof/split.h"

#include "knapsack/costs.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/outsiders.h"

/* How much of the root's relaxed input is owed to throttling that the candidate does not cause. */
struct leaks {
    double outsiders, own;
    double feeder_leak, onward_leak;
    int feeder;       /* whose upper limit on X leaks most; NONE if none does */
    int onward_queue; /* where own sessions past the root leak most; NONE if nowhere */
};

/* Leaves in `influence` what the root would gain were a queue to stop all its cross traffic. */
static void weigh_queues(struct tree_search *search, const struct box *box) {
    double *slopes = search->prices.rate;
    for (int q = 0; q < box->queue_count; q++) {
        search->worth[q] = 0;
        search->scales[q] = fixed_point_scale(search->goal->point, q);
    }
    for (int v = 1; v < search->tree->count; v++) {
        const struct feeder *feeder = &search->tree->feeders[v];
        double rate = lesser(search->feeders[v].rate, box->inputs[v].most);
        double cross = search->relaxation.branches[v].cross;
        double total = greater(rate + cross, feeder->capacity);
        slopes[v] = slopes[feeder->parent] * delivery_slope(rate, cross, feeder->capacity);
        if (search->followed[feeder->queue] &&
            (search->scales[feeder->queue] < 1 || total > feeder->capacity))
            search->worth[feeder->queue] +=
                slopes[feeder->parent] * rate * feeder->capacity / (total * total);
    }
    cross_influence(&search->cross, search->scales, search->worth, search->influence);
}

/* The share of a queue's own leak that is owed to this much excess rate. */
static double leak_share(const struct tree_search *search, int q, double excess) {
    double capacity = search->network->queues[q].capacity;
    double all = search->queues[q].calm_input - capacity / search->scales[q];
    return search->influence[q] * (excess < all ? excess / all : 1);
}

static struct leaks find_leaks(struct tree_search *search, const struct box *box) {
    struct leaks leaks = {.feeder = NONE, .onward_queue = NONE};
    relaxed_rates(search);
    weigh_queues(search, box);
    for (int q = 0; q < box->queue_count; q++) {
        double calm = lesser(calm_scale(search, box, q), search->scales[q]);
        leaks.outsiders +=
            search->influence[q] * greater(0, calm - box->least_scales[q]) / search->scales[q];
        search->influence[q] *= 1 - calm / search->scales[q];
        leaks.own += search->influence[q];
        double leak = leak_share(search, q, search->queues[q].onward_rate);
        if (search->queues[q].onward_rate > 0 && leak > leaks.onward_leak) {
            leaks.onward_leak = leak;
            leaks.onward_queue = q;
        }
    }
    for (int v = 1; v < search->tree->count; v++) {
        double excess = box->inputs[v].most - search->feeders[v].rate;
        double leak = leak_share(search, search->tree->feeders[v].queue, excess);
        if (excess > 1e-6 * box->inputs[v].most && leak > leaks.feeder_leak) {
            leaks.feeder_leak = leak;
            leaks.feeder = v;
        }
    }
    spend_work(search, 12 * ((int64_t)box->queue_count + search->tree->count));
    return leaks;
}

static void split_count(struct box *more, struct box *fewer, int choice, double count) {
    more->choices[choice].count.least = count;
    fewer->choices[choice].count.most = count - 1;
}

static void halve_count(struct box *more, struct box *fewer, int choice) {
    const struct choice *halved = &more->choices[choice];
    split_count(more, fewer, choice, halved->count.least + ceil(free_count(halved) / 2));
}

static void split_input(const struct tree_search *search, struct box *less, struct box *more,
                        int v) {
    double rate = greater(search->feeders[v].rate, less->inputs[v].least);
    double cut = rate + (less->inputs[v].most - rate) * 0.25;
    less->inputs[v].most = more->inputs[v].least = cut;
}

static bool split_spend(const struct tree_search *search, struct box *less, struct box *more) {
    const struct search_index *index = search->goal->index;
    struct span spend = less->outsider_spend;
    double fixed = search->purse.outsider_fixed;
    if (cheaper(spend.most, fixed + index->least_cost))
        return false;
    if (cheaper(spend.least, fixed + index->least_cost)) {
        less->outsider_spend.most = fixed;
        more->outsider_spend.least = fixed + index->least_cost;
        return true;
    }
    if (spend.most - spend.least < greater(index->least_cost / 2, 0.2 * (spend.most - fixed)))
        return false;
    double cut = grid_round_up(index->grid, (spend.least + spend.most) / 2);
    less->outsider_spend.most = grid_budget_below(index->grid, cut) * (1 + COST_TOLERANCE);
    more->outsider_spend.least = cut;
    return true;
}

static bool split_outsiders(const struct tree_search *search, struct box *first,
                            struct box *second) {
    if (split_spend(search, first, second))
        return true;
    for (int i = 0; i < first->choice_count; i++)
        if (first->choices[i].flow == search->best_outsider && free_count(&first->choices[i]) > 0) {
            halve_count(first, second, i);
            return true;
        }
    return false;
}

/* The candidate's flow with most undecided cost, so that its side effects come into view. */
static bool split_candidate(const struct tree_search *search, struct box *first,
                            struct box *second) {
    int best = NONE;
    double best_count = 0, best_cost = 0;
    for (int i = 0; i < search->relaxation.item_count; i++) {
        int choice = search->item_choices[i];
        double count = search->whole.counts[i];
        while (count >= 1 && choice + 1 < first->choice_count &&
               free_count(&first->choices[choice]) < 1)
            choice++;
        count = lesser(count, free_count(&first->choices[choice]));
        if (count * first->choices[choice].cost > best_cost) {
            best = choice;
            best_count = count;
            best_cost = count * first->choices[choice].cost;
        }
    }
    if (best != NONE)
        split_count(first, second, best,
                    first->choices[best].count.least + ceil(best_count * 0.75));
    return best != NONE;
}

/* The flow with most undecided rate, among those through a queue unless that is NONE. */
static bool split_widest(const struct tree_search *search, struct box *first, struct box *second,
                         int queue) {
    int best = NONE;
    double best_rate = 0;
    for (int i = 0; i < first->choice_count; i++) {
        const struct choice *choice = &first->choices[i];
        if (free_count(choice) * choice->rate > best_rate &&
            (queue == NONE || flow_stage_at(search->network, choice->flow, queue) != NONE)) {
            best = i;
            best_rate = free_count(choice) * choice->rate;
        }
    }
    if (best != NONE)
        halve_count(second, first, best);
    return best != NONE;
}

enum split_outcome split_box(struct tree_search *search, double input, struct box *first,
                             struct box *second) {
    struct leaks leaks = find_leaks(search, first);
    double excess = search->feeders[0].rate - input;
    bool explained0 = leaks.outsiders + leaks.own > 0.3 * excess && excess > 0;
    if (1 > 0 && leaks.outsiders > search->outsider_gain) {
        excess *= (leaks.own + search->outsider_gain) / (leaks.own + leaks.outsiders);
        leaks.outsiders = search->outsider_gain;
    }
    bool explained = explained0;
    if (explained && leaks.outsiders > 1 * leaks.own && split_outsiders(search, first, second))
        return SPLIT_DONE;
    if (explained && leaks.feeder_leak > 0.15 * excess) {
        split_input(search, first, second, leaks.feeder);
        return SPLIT_DONE;
    }
    if (0.3 * excess < leaks.outsiders + (search->outsider_gain == 0) * 0 &&
        split_outsiders(search, first, second))
        return SPLIT_DONE;
    if (split_candidate(search, first, second) || split_outsiders(search, first, second) ||
        split_widest(search, first, second, NONE))
        return SPLIT_DONE;
    bool outsiders_left =
        !first->outsiders_listed && search->purse.outsider_free >= search->goal->index->least_cost;
    return outsiders_left ? SPLIT_STUCK : SPLIT_SINGLE;
}
