/* The tree of routes proposes the cheapest plan that primes some of its branches, and a replay of
 * the whole network judges it. The tree knows less than the replay, so a plan that falls short is
 * discounted by what it lacked, and the tree is asked again. */
#include "fluid/search/release_search.h"

#include "fluid/replay.h"
#include "knapsack/costs.h"

#include <stdlib.h>

static const double DEFAULT_REPLAYS = 6;
static const double TIME_STEPS_PER_UNIT = 1000;

struct release_search {
    buftail_context *ctx;
    struct arena arena;
    const struct primers *primers;
    int queue;
    double effort;
    struct supply supply;
    /* For each branch: */
    struct priming *primings;
    struct supply *own_primers; /* without the flows that cross the root; solved when first used */
    double *primed_rates;       /* of the plan in hand; NAN where it primes nothing */
    struct schedule schedule;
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

static bool prepare_primings(struct release_search *search, bool *any) {
    const struct inflow *inflow = &search->supply.inflow;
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
            primers_of(ctx, search->primers, inflow->branches[b].queue);
        if (!list)
            return false;
        search->primings[b].primers = &list->plans;
        search->exact &= list->complete;
        *any = true;
    }
    return true;
}

static bool is_primed(const struct release_search *search, int branch) {
    return !isnan(search->primed_rates[branch]);
}

/* The cheapest primers that overload a primed branch, and by how much they do; NULL if none. */
static const struct plan *primer_at(const struct release_search *search, int b, double *excess) {
    const struct inflow *inflow = &search->supply.inflow;
    double need = overload_need(inflow->index, inflow->branches[b].queue) - search->primed_rates[b];
    const struct plan *primer = plans_above(search->primings[b].primers, need);
    *excess = primer ? primer->rate - need : 0;
    return primer;
}

/* The shared primers may count on flows that are bound for the root, and so use an On-Off source
 * twice. Replaces them where the plan primes, and says whether the plan is as good as before. */
static bool refine_primers(struct release_search *search, bool *holds) {
    const struct inflow *inflow = &search->supply.inflow;
    *holds = true;
    for (int b = 1; b < inflow->branch_count; b++) {
        struct supply *own = &search->own_primers[b];
        if (!is_primed(search, b) || search->primings[b].primers == &own->plans)
            continue;
        double excess, cost = primer_at(search, b, &excess)->cost;
        bool complete;
        if (!primers_solve(search->ctx, search->primers, inflow->branches[b].queue, search->queue,
                           own, &complete))
            return false;
        search->exact &= complete;
        search->primings[b].primers = &own->plans;
        const struct plan *primer = primer_at(search, b, &excess);
        *holds &= primer && !cheaper(cost, primer->cost);
    }
    return true;
}

/* How fast a primed branch's waiting time grows. */
static double delay_growth(const struct release_search *search, int b) {
    const struct inflow *inflow = &search->supply.inflow;
    double excess, capacity = inflow->index->network->queues[inflow->branches[b].queue].capacity;
    primer_at(search, b, &excess);
    return excess / capacity + TIE_TOLERANCE;
}

/* All primed branches reach the same waiting time, so that their releases start together. */
static bool schedule_primers(struct release_search *search) {
    int branch_count = search->supply.inflow.branch_count;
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
                             timing, NULL, &search->schedule))
            return false;
    }
    return true;
}

static int strongest_branch(const struct release_search *search) {
    const struct inflow *inflow = &search->supply.inflow;
    int strongest = NONE;
    double most = -INFINITY;
    for (int b = 1; b < inflow->branch_count; b++) {
        double boost = release_boost(inflow, b, search->primed_rates[b]);
        if (is_primed(search, b) && boost > most) {
            strongest = b;
            most = boost;
        }
    }
    return strongest;
}

static int earliest_first(const void *left, const void *right) {
    const struct timed_sessions *a = left, *b = right;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return a->flow - b->flow;
}

/* Sessions left on in the replay can end with the overload: nothing before that changes. */
static void close_schedule(struct schedule *schedule, const struct replay *replay) {
    double end = isfinite(replay->overload_end) ? replay->overload_end : replay->overload_start + 1;
    double steps = ceil(end * TIME_STEPS_PER_UNIT * (1 - TIE_TOLERANCE / 2));
    end = fmax(steps, PRIMING_END * TIME_STEPS_PER_UNIT + 1) / TIME_STEPS_PER_UNIT;
    for (int i = 0; i < schedule->count; i++)
        if (isinf(schedule->items[i].end))
            schedule->items[i].end = end;
    qsort(schedule->items, (size_t)schedule->count, sizeof *schedule->items, earliest_first);
}

static bool confirm(struct release_search *search, struct plan plan, struct release *release) {
    const struct search_index *index = search->primers->index;
    int branch = strongest_branch(search);
    struct replay_request request = {.schedule = &search->schedule,
                                     .queue = search->queue,
                                     .via = search->supply.inflow.branches[branch].queue,
                                     .until_overload = true,
                                     .effort = search->effort};
    struct replay replay = {0};
    bool replayed =
        schedule_primers(search) && replay_run(search->ctx, index->network, request, &replay);
    if (replayed && replay.overloaded) {
        close_schedule(&search->schedule, &replay);
        *release = (struct release){tidy_cost(schedule_cost(index->network, &search->schedule)),
                                    request.via, search->schedule, replay.peak_input};
        search->schedule = (struct schedule){0};
    } else {
        search->primings[branch].discount +=
            index->mean_input[search->queue] + plan.rate - replay.peak_input;
        search->exact = false;
    }
    replay_free(&replay);
    return replayed;
}

/* Leaves in `cheapest` the cost of the last plan that the tree proposed, if it had one. */
static bool try_plans(struct release_search *search, double budget, struct release *release,
                      double *cheapest) {
    struct supply *supply = &search->supply;
    const struct timed_sessions during_drain = {.start = PRIMING_END, .end = INFINITY};
    /* A round that only refines primers counts for half. */
    double rounds_left = 2 * ceil(DEFAULT_REPLAYS * search->effort);
    while (rounds_left > 0) {
        if (!supply_solve(search->ctx, supply, search->primings, budget, search->primers->work))
            return false;
        search->exact &= !supply->planner.thinned;
        const struct plan *plan = supply_overload(supply);
        *cheapest = plan ? tidy_cost(plan->cost) : INFINITY;
        if (!plan || !plan->primed)
            return true;
        bool holds;
        search->schedule.count = 0;
        if (!supply_schedule(search->ctx, supply, *plan, during_drain, search->primed_rates,
                             &search->schedule) ||
            !refine_primers(search, &holds) || (holds && !confirm(search, *plan, release)))
            return false;
        if (release_found(release))
            return true;
        rounds_left -= holds ? 2 : 1;
    }
    return true;
}

static void release_search_free(struct release_search *search) {
    for (int b = 0; search->own_primers && b < search->supply.inflow.branch_count; b++)
        supply_free(&search->own_primers[b]);
    supply_free(&search->supply);
    free(search->schedule.items);
    arena_free(&search->arena);
}

bool find_release(buftail_context *ctx, const struct primers *primers, int queue, double below,
                  double effort, struct release_outcome *found) {
    struct release_search search = {
        .ctx = ctx, .primers = primers, .queue = queue, .effort = effort};
    struct inflow *inflow = &search.supply.inflow;
    double budget = grid_budget_below(primers->index->grid, below), cheapest = INFINITY;
    bool primable = false;
    found->release = NO_RELEASE;
    bool done = inflow_build(ctx, primers->index, queue, NONE, inflow) &&
                inflow_list_offers(ctx, inflow, budget, primers->bounds) &&
                prepare_primings(&search, &primable) &&
                (!primable || try_plans(&search, budget, &found->release, &cheapest));
    found->lower = search.exact ? fmin(cheapest, below) : 0;
    release_search_free(&search);
    return done;
}
