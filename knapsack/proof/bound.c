/* See docs/search.md, "Why each bound holds". */
#include "knapsack/proof/bound.h"

#include "knapsack/costs.h"
#include "knapsack/invariants.h"
#include "knapsack/proof/limits.h"
#include "knapsack/proof/outsiders.h"

/* Bounds are applied again while they shrink the surplus, or the gap, to this share or less. */
static const double SURPLUS_GAIN = 0.5;
static const double GAP_GAIN = 0.7;

/* Pricing unlisted outsiders reads every stage, which a large network can seldom afford. */
enum { FEW_STAGES = 5000, WORK_PER_STAGE = 1000 };

/* Longer frontiers pay only when the surplus is a few sessions, and cost up to 16 times the work.
 */
enum { SURPLUS_SESSIONS = 3, LENGTHENING = 4, WORK_PER_LENGTHENING = 50 };

/* Sets each feeder's rate to its X under the whole solution, as the relaxation sees it. */
static void relaxed_rates(struct tree_search *search) {
    const struct relaxation *relaxation = &search->relaxation;
    start_feeder_rates(search);
    for (int v = search->tree->count - 1; v > 0; v--) {
        double rate = lesser(search->feeders[v].rate, relaxation->branches[v].input.most);
        search->feeders[search->tree->feeders[v].parent].rate += branch_output(relaxation, v, rate);
    }
}

/* Starts to track the queues where the relaxed solution has gained from ignored cross traffic. */
static bool track_bottlenecks(struct tree_search *search, bool *added) {
    *added = false;
    relaxed_rates(search);
    for (int v = 1; v < search->tree->count; v++) {
        const struct feeder *feeder = &search->tree->feeders[v];
        if (search->cross.tracked[feeder->queue] ||
            search->feeders[v].rate + search->cross.unscaled[feeder->queue] <= feeder->capacity)
            continue;
        *added = true;
        if (!cross_track(search->goal->ctx, &search->cross, feeder->queue))
            return false;
    }
    return true;
}

static void keep_inputs(const struct tree_search *search, struct box *box) {
    for (int v = 0; v < search->tree->count; v++)
        box->inputs[v] = search->relaxation.branches[v].input;
}

static void raise_bound(const struct tree_search *search, struct box *box, double own_cost,
                        double budget) {
    double own = search->shares.own_fixed + own_cost;
    box->bound = greater(box->bound, own + box->outsider_spend.least);
    box->outsider_spend.most = lesser(box->outsider_spend.most, budget - own);
}

static bool wants_outsider_prices(const struct tree_search *search, const struct box *box) {
    const struct budget_shares *shares = &search->shares;
    if (shares->outsider_free < search->goal->index->least_cost)
        return false;
    int stages = search->network->stage_count;
    return box->outsiders_listed || stages < FEW_STAGES ||
           (box->outsider_spend.least > shares->outsider_fixed &&
            stages < search->goal->work_left / WORK_PER_STAGE);
}

static bool bound_in_fractions(struct tree_search *search, struct box *box, double budget,
                               bool *possible) {
    struct prices *prices = &search->prices;
    if (!tighten_limits(search, box, budget, possible))
        return false;
    search->outsider_gain = INFINITY;
    if (*possible && wants_outsider_prices(search, box) &&
        !(price_outsiders(search, box, possible) && offer_choices(search, box)))
        return false;
    if (!*possible)
        return true;
    if (!prices_find(search->goal->ctx, prices, &search->relaxation))
        return false;
    *possible = prices->surplus >= 0;
    if (!*possible)
        return true;
    raise_bound(search, box, greater(0, search->shares.own_free - prices->surplus / prices->cost),
                budget);
    limit_own_counts(search, box, prices->surplus);
    prices_narrow_inputs(prices, &search->relaxation);
    keep_inputs(search, box);
    return true;
}

/* Each round narrows the limits that the next one starts from. */
static bool repeat_in_fractions(struct tree_search *search, struct box *box, double budget,
                                bool *possible) {
    double surplus = INFINITY;
    for (bool gaining = true; gaining;) {
        if (!bound_in_fractions(search, box, budget, possible))
            return false;
        gaining = *possible && search->prices.surplus < SURPLUS_GAIN * surplus &&
                  search->goal->work_left > 0;
        surplus = search->prices.surplus;
    }
    return true;
}

/* A box that is still open has its limits in order, and a candidate within them. */
static bool check_box(const struct tree_search *search, const struct box *box, double budget) {
    buftail_context *ctx = search->goal->ctx;
    for (int i = 0; i < box->choice_count; i++) {
        struct extent limits = box->choices[i].count;
        double count = session_list_count(&search->candidate, box->choices[i].flow);
        if (!INVARIANT(ctx, limits.least >= 0 && limits.least <= count && count <= limits.most))
            return false;
    }
    for (int q = 0; q < box->queue_count; q++)
        if (!INVARIANT(ctx, box->least_scales[q] >= 0 && box->most_scales[q] <= 1 &&
                                reaches(box->most_scales[q], box->least_scales[q])))
            return false;
    for (int v = 0; v < box->feeder_count; v++)
        if (!INVARIANT(ctx, reaches(box->inputs[v].most, box->inputs[v].least)))
            return false;
    return INVARIANT(ctx, reaches(budget, box->bound));
}

bool bound_box(struct tree_search *search, struct box *box, double budget, bool *possible) {
    for (bool gaining = true; gaining;) {
        double gap = budget - box->bound;
        if (!repeat_in_fractions(search, box, budget, possible))
            return false;
        if (!*possible)
            return true;
        if (!whole_solve(search->goal->ctx, &search->whole, &search->relaxation, &search->prices,
                         (struct thinning){box->longest_frontier, true}))
            return false;
        *possible = isfinite(search->whole.cost);
        if (!*possible)
            return true;
        keep_inputs(search, box);
        raise_bound(search, box, search->whole.cost, budget);
        if (!track_bottlenecks(search, &gaining))
            return false;
        gaining = (gaining || budget - box->bound < GAP_GAIN * gap) && search->goal->work_left > 0;
    }
    return assemble_candidate(search, box) &&
           (!search->goal->index->checked || check_box(search, box, budget));
}

bool lengthen_frontiers(struct tree_search *search, struct box *box, double input) {
    double cost = 0;
    for (int i = 0; i < search->relaxation.item_count; i++)
        cost += search->whole.counts[i] * search->relaxation.items[i].cost;
    double discount = (cost - search->whole.cost) * search->prices.cost;
    if (!cheaper(search->whole.cost, cost) || discount < search->feeders[0].rate - input ||
        search->prices.surplus >
            SURPLUS_SESSIONS * search->prices.cost * search->goal->index->most_cost ||
        search->whole.pool.work > search->goal->work_left / WORK_PER_LENGTHENING)
        return false;
    box->longest_frontier *= LENGTHENING;
    return true;
}
