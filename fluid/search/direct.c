/* The tree of routes proposes the cheapest plan that primes some of its branches, and a replay of
 * the whole network judges it. The tree knows less than the replay, so it learns from each plan
 * that falls short, and is asked again.
 * See docs/release.md, "The search". */
#include "fluid/search/direct.h"

#include "knapsack/costs.h"

static const double DEFAULT_REPLAYS = 10;
/* Added primers are throttled too, so a margin grows by more than what was missing. */
static const double MARGIN_GROWTH = 1.5;

struct direct_search {
    buftail_context *ctx;
    struct arena arena;
    const struct primers *primers;
    struct supply *supply;
    struct schedule_trial *trial;
    /* For each branch: */
    struct priming *primings;
    struct supply *own_primers; /* without the flows that cross the root; solved when first used */
    double *primed_rates;       /* of the plan in hand; NAN where it primes nothing */
    bool exact; /* so far, the tree describes the network exactly and no plan was left out */
};

static bool has_feeders(const struct network *network, int queue) {
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++)
        if (network->stages[network->queue_stages[k]].parent != NONE)
            return true;
    return false;
}

static bool feeders_have_none(const struct inflow *inflow) {
    for (int b = inflow->branches[0].child; b != NONE; b = inflow->branches[b].sibling)
        if (has_feeders(inflow->index->network, inflow->branches[b].queue))
            return false;
    return true;
}

static bool prepare_primings(struct direct_search *search, bool *any) {
    const struct inflow *inflow = &search->supply->inflow;
    buftail_context *ctx = search->ctx;
    if (!ARENA_ARRAY(ctx, &search->arena, search->primings, inflow->branch_count) ||
        !ARENA_ARRAY(ctx, &search->arena, search->primed_rates, inflow->branch_count) ||
        !ARENA_ARRAY(ctx, &search->arena, search->own_primers, inflow->branch_count))
        return false;
    search->exact = feeders_have_none(inflow);
    for (int b = 1; b < inflow->branch_count; b++) {
        if (!inflow->branches[b].primable)
            continue;
        const struct primer_list *list =
            primers_of(ctx, search->primers, search->trial->feeders, inflow->branches[b].queue);
        if (!list)
            return false;
        search->primings[b].primers = &list->plans;
        search->exact &= list->complete;
        *any = true;
    }
    return true;
}

static bool is_primed(const struct direct_search *search, int branch) {
    return !isnan(search->primed_rates[branch]);
}

/* The cheapest primers that overload a primed branch, and by how much they do; NULL if none. */
static const struct pareto_point *primer_at(const struct direct_search *search, int b,
                                            double *excess) {
    const struct inflow *inflow = &search->supply->inflow;
    double need = overload_need(inflow->index, inflow->branches[b].queue) - search->primed_rates[b];
    need += search->primings[b].margin;
    const struct pareto_point *primer = plans_above(search->primings[b].primers, need);
    *excess = primer ? primer->rate - need : 0;
    return primer;
}

/* The shared primers may count on flows that are bound for the root, and so use an On-Off source
 * twice. Replaces them where the plan primes, and says whether the plan is as good as before. */
static bool refine_primers(struct direct_search *search, bool *holds) {
    const struct inflow *inflow = &search->supply->inflow;
    *holds = true;
    for (int b = 1; b < inflow->branch_count; b++) {
        struct supply *own = &search->own_primers[b];
        if (!is_primed(search, b) || search->primings[b].primers == &own->plans)
            continue;
        double excess, cost = primer_at(search, b, &excess)->cost;
        bool complete;
        if (!primers_solve(search->ctx, search->primers, search->trial->feeders,
                           inflow->branches[b].queue, search->trial->queue, own, &complete))
            return false;
        search->exact &= complete;
        search->primings[b].primers = &own->plans;
        const struct pareto_point *primer = primer_at(search, b, &excess);
        *holds &= primer && !cheaper(cost, primer->cost);
    }
    return true;
}

/* How fast a primed branch's waiting time grows. */
static double delay_growth(const struct direct_search *search, int b) {
    const struct inflow *inflow = &search->supply->inflow;
    double excess, capacity = inflow->index->network->queues[inflow->branches[b].queue].capacity;
    primer_at(search, b, &excess);
    return excess / capacity + TIE_TOLERANCE;
}

/* All primed branches reach the same waiting time, so that their releases start together. */
static bool schedule_primers(struct direct_search *search) {
    int branch_count = search->supply->inflow.branch_count;
    double slowest = INFINITY;
    for (int b = 1; b < branch_count; b++)
        if (is_primed(search, b))
            slowest = fmin(slowest, delay_growth(search, b));
    for (int b = 1; b < branch_count; b++) {
        if (!is_primed(search, b))
            continue;
        double excess, share = slowest / delay_growth(search, b);
        struct timed_sessions timing = {.start = reaches(share, 1) ? 0 : PRIMING_END * (1 - share),
                                        .end = PRIMING_END};
        if (!supply_schedule(search->ctx, &search->own_primers[b], *primer_at(search, b, &excess),
                             timing, NULL, &search->trial->schedule))
            return false;
    }
    return true;
}

static double boost_at(const struct direct_search *search, int b) {
    return is_primed(search, b) ? release_boost(&search->supply->inflow, b, search->primed_rates[b])
                                : 0;
}

static int strongest_branch(const struct direct_search *search) {
    int strongest = NONE;
    for (int b = 1; b < search->supply->inflow.branch_count; b++)
        if (is_primed(search, b) &&
            (strongest == NONE || overloads(boost_at(search, b), boost_at(search, strongest))))
            strongest = b;
    return strongest;
}

/* Primers and the plan's own sessions may throttle each other upstream. True if some did. */
static bool raise_margins(struct direct_search *search) {
    const struct inflow *inflow = &search->supply->inflow;
    bool raised = false;
    for (int b = 1; b < inflow->branch_count; b++) {
        int queue = inflow->branches[b].queue;
        double capacity = inflow->index->network->queues[queue].capacity;
        double peak = search->trial->peak_inputs[queue], excess;
        if (!is_primed(search, b) || overloads(peak, capacity))
            continue;
        primer_at(search, b, &excess);
        search->primings[b].margin += excess + MARGIN_GROWTH * (capacity - peak);
        raised = true;
    }
    return raised;
}

/* Releases most often fail by missing each other, so the lesser ones take the blame first. */
static void discount_releases(struct direct_search *search, int strongest, double shortfall) {
    int count = search->supply->inflow.branch_count;
    double lesser = -boost_at(search, strongest);
    for (int b = 1; b < count; b++)
        lesser += boost_at(search, b);
    for (int b = 1; lesser > 0 && b < count; b++)
        if (b != strongest)
            search->primings[b].discount += boost_at(search, b);
    if (lesser <= 0)
        search->primings[strongest].discount +=
            shortfall > 0 ? shortfall : boost_at(search, strongest);
}

static bool confirm(struct direct_search *search, struct pareto_point plan) {
    const struct inflow *inflow = &search->supply->inflow;
    struct schedule_trial *trial = search->trial;
    int strongest = strongest_branch(search);
    if (!schedule_primers(search) ||
        !trial_run(search->ctx, trial, inflow->branches[strongest].queue))
        return false;
    search->exact &= trial->passed;
    double promised = inflow->index->mean_input[trial->queue] + plan.rate;
    if (!trial->passed && !raise_margins(search))
        discount_releases(search, strongest, promised - trial->peak_inputs[trial->queue]);
    return true;
}

/* Leaves in `cheapest` the cost of the last plan that the tree proposed, if it had one. */
static bool try_plans(struct direct_search *search, double budget, double *cheapest) {
    struct supply *supply = search->supply;
    /* A round that only refines primers counts for half. */
    double rounds_left = 2 * ceil(DEFAULT_REPLAYS * search->trial->effort);
    while (rounds_left > 0) {
        if (!supply_solve(search->ctx, supply, search->primings, budget, search->primers->work))
            return false;
        search->exact &= !supply->planner.thinned;
        const struct pareto_point *plan = supply_overload(supply);
        *cheapest = plan ? tidy_cost(plan->cost) : INFINITY;
        if (!plan || !step_primes(&supply->planner, last_step(*plan)))
            return true;
        bool holds;
        search->trial->schedule.count = 0;
        if (!supply_schedule(search->ctx, supply, *plan, DURING_DRAIN, search->primed_rates,
                             &search->trial->schedule) ||
            !refine_primers(search, &holds) || (holds && !confirm(search, *plan)))
            return false;
        if (search->trial->passed)
            return true;
        rounds_left -= holds ? 2 : 1;
    }
    return true;
}

bool search_direct(buftail_context *ctx, const struct primers *primers, struct supply *supply,
                   double budget, struct schedule_trial *trial, double *lower) {
    struct direct_search search = {
        .ctx = ctx, .primers = primers, .supply = supply, .trial = trial};
    double cheapest = INFINITY;
    bool primable = false;
    bool done = prepare_primings(&search, &primable) &&
                (!primable || try_plans(&search, budget, &cheapest));
    *lower = search.exact ? cheapest : 0;
    for (int b = 0; search.own_primers && b < supply->inflow.branch_count; b++)
        supply_free(&search.own_primers[b]);
    arena_free(&search.arena);
    return done;
}
