/* Any split is valid; the shares below were tuned on the benchmark networks.
 * See docs/search.md, "Branching". */
#include "knapsack/proof/split.h"

#include "knapsack/costs.h"
#include "knapsack/proof/leaks.h"

/* Shares of the excess. */
static const double WIDESPREAD_LEAK = 0.5;
static const double DOMINANT_LEAK = 0.3;
static const double NOTABLE_LEAK = 0.15;

static const double FEW_SESSIONS = 5;
static const double INPUT_CUT = 0.25;   /* of the way from the candidate's X to its limit */
static const double COUNT_CUT = 0.75;   /* of the way from the least count to the candidate's */
static const double NARROW_SPEND = 0.2; /* a range this narrow for its size is not halved again */

/* Among more flows than this, one flow's count says too little, and a feeder's X is split instead.
 */
enum { MANY_FLOWS = 200 };
static const double NOTABLE_LEAK_OF_MANY = 0.05;
static const double INPUT_CUT_OF_MANY = 0.5;

struct halves {
    struct tree_search *search;
    struct box *first, *second;
};

static bool has_many_flows(struct halves halves) { return halves.first->choice_count > MANY_FLOWS; }

static bool split_count(struct box *more, struct box *fewer, int choice, double extra) {
    if (choice == NONE)
        return false;
    more->choices[choice].count.least += ceil(extra);
    fewer->choices[choice].count.most = more->choices[choice].count.least - 1;
    return true;
}

static bool halve_count(struct box *more, struct box *fewer, int choice) {
    return choice != NONE &&
           split_count(more, fewer, choice, free_count(&more->choices[choice]) / 2);
}

static bool split_input(struct halves halves, int v) {
    struct extent limits = halves.first->inputs[v];
    double rate = greater(halves.search->feeders[v].rate, limits.least);
    halves.first->inputs[v].most = halves.second->inputs[v].least =
        rate + (limits.most - rate) * (has_many_flows(halves) ? INPUT_CUT_OF_MANY : INPUT_CUT);
    return true;
}

/* First no more outsiders against some; then less against more. */
static bool split_spend(struct halves halves) {
    const struct search_index *index = halves.search->goal->index;
    struct extent *less = &halves.first->outsider_spend, *more = &halves.second->outsider_spend;
    double fixed = halves.search->shares.outsider_fixed;
    if (cheaper(less->most, fixed + index->least_cost))
        return false;
    if (cheaper(less->least, fixed + index->least_cost)) {
        less->most = fixed;
        more->least = fixed + index->least_cost;
        return true;
    }
    double narrow = halves.first->outsiders_listed ? index->most_cost : index->least_cost / 2;
    if (less->most - less->least < greater(narrow, NARROW_SPEND * (less->most - fixed)))
        return false;
    more->least = grid_round_up(index->grid, (less->least + less->most) / 2);
    less->most = grid_budget_below(index->grid, more->least) * (1 + COST_TOLERANCE);
    return true;
}

static bool split_outsiders(struct halves halves) {
    if (split_spend(halves))
        return true;
    for (int i = 0; i < halves.first->choice_count; i++) {
        const struct count_limits *choice = &halves.first->choices[i];
        if (choice->flow == halves.search->best_outsider && free_count(choice) > 0)
            return halve_count(halves.first, halves.second, i);
    }
    return false;
}

/* Fixes most of the candidate's largest flow, so that its side effects come into view. */
static bool split_candidate(struct halves halves) {
    const struct tree_search *search = halves.search;
    const struct count_limits *choices = halves.first->choices;
    int best = NONE;
    double best_count = 0, best_rate = 0;
    for (int i = 0; i < search->relaxation.item_count; i++) {
        if (search->whole.counts[i] < 1)
            continue;
        int c = search->item_choices[i];
        while (free_count(&choices[c]) < 1)
            c++;
        double count = lesser(search->whole.counts[i], free_count(&choices[c]));
        if (count * choices[c].rate > best_rate) {
            best = c;
            best_count = count;
            best_rate = count * choices[c].rate;
        }
    }
    return split_count(halves.first, halves.second, best, best_count * COUNT_CUT);
}

static double route_leak(struct tree_search *search, const struct count_limits *choice) {
    const struct stage *stages = search->network->stages;
    double leak = search->feeders[choice->feeder].leak;
    for (int s = search->network->flows[choice->flow].last_stage;
         stages[s].queue != search->goal->queue; s = stages[s].parent) {
        leak += search->own_leaks[stages[s].queue];
        spend_work(search, 2);
    }
    return leak;
}

/* Halves the flow with most undecided rate; or the own flow, weighted by the leaks on its route. */
static bool split_widest(struct halves halves, bool by_leak) {
    int best = NONE;
    double best_width = 0;
    for (int i = 0; i < halves.first->choice_count; i++) {
        const struct count_limits *choice = &halves.first->choices[i];
        double width = free_count(choice) * choice->rate;
        if (by_leak)
            width *= choice->feeder == NONE ? 0 : route_leak(halves.search, choice);
        if (width > best_width) {
            best = i;
            best_width = width;
        }
    }
    spend_work(halves.search, 4 * (int64_t)halves.first->choice_count);
    return halve_count(halves.second, halves.first, best);
}

/* Limits on counts shrink every leak at once, and finish soonest when few sessions are left. */
static bool prefers_counts(const struct tree_search *search, struct leaks leaks) {
    bool few = search->shares.own_free < FEW_SESSIONS * search->goal->index->most_cost;
    return leaks.own >= leaks.outsiders && leaks.own > WIDESPREAD_LEAK * leaks.excess &&
           (few || leaks.feeder_leak < DOMINANT_LEAK * leaks.excess);
}

static bool split_by_leaks(struct halves halves, struct leaks leaks) {
    double notable = has_many_flows(halves) ? NOTABLE_LEAK_OF_MANY : NOTABLE_LEAK;
    if (!has_many_flows(halves) && prefers_counts(halves.search, leaks) &&
        split_widest(halves, true))
        return true;
    if (leaks.explain_excess && leaks.outsiders > leaks.own && split_outsiders(halves))
        return true;
    if (leaks.explain_excess && leaks.feeder_leak > notable * leaks.excess)
        return split_input(halves, leaks.feeder);
    return leaks.outsiders > DOMINANT_LEAK * leaks.excess && split_outsiders(halves);
}

enum split_outcome split_box(struct tree_search *search, double input, struct box *first,
                             struct box *second) {
    struct halves halves = {search, first, second};
    if (split_by_leaks(halves, find_leaks(search, first, input)) || split_candidate(halves) ||
        split_outsiders(halves) || split_widest(halves, false))
        return SPLIT_DONE;
    bool outsiders_left =
        !first->outsiders_listed && search->shares.outsider_free >= search->goal->index->least_cost;
    return outsiders_left ? SPLIT_STUCK : SPLIT_SINGLE;
}
