/* Each priming that raises the victim's input is topped up with the most that the rest of the
 * budget buys there. The pairs that promise most are replayed, and a success is pared down by
 * bisection.
 * See docs/release.md, "The search". */
#include "fluid/search/knock_on.h"

#include "fluid/replay.h"
#include "knapsack/costs.h"

#include <stdlib.h>
#include <string.h>

/* A replay takes time in proportion to the stages, and each queue needs one. */
static const double MOST_STAGES_IN_ALL = 2e7;
static const double AFTERMATH_EFFORT = 0.02;
static const double DEFAULT_CANDIDATES = 4;

struct aftermath {
    struct schedule priming; /* empty if none was found */
    double cost;
    double peak_inputs[]; /* for each queue */
};

struct candidate {
    const struct aftermath *aftermath;
    const char *name;
    int via;
    double promise; /* the input that it might reach, as a share of the capacity */
};

bool aftermaths_init(buftail_context *ctx, struct aftermaths *aftermaths,
                     const struct primers *primers, double effort) {
    const struct network *network = primers->index->network;
    *aftermaths = (struct aftermaths){.primers = primers};
    if ((double)network->queue_count * fmax(network->stage_count, network->queue_count) >
        effort * MOST_STAGES_IN_ALL)
        return true;
    aftermaths->known = allocate(ctx, (size_t)network->queue_count, sizeof *aftermaths->known);
    return aftermaths->known != NULL;
}

static void aftermath_free(struct aftermath *aftermath) {
    if (aftermath)
        free(aftermath->priming.items);
    free(aftermath);
}

void aftermaths_free(struct aftermaths *aftermaths) {
    for (int q = 0; aftermaths->known && q < aftermaths->primers->index->network->queue_count; q++)
        aftermath_free(aftermaths->known[q]);
    free(aftermaths->known);
}

static bool replay_priming(buftail_context *ctx, const struct primers *primers,
                           struct feeder_cache *feeders, int queue, struct aftermath *aftermath) {
    const struct network *network = primers->index->network;
    aftermath->cost = INFINITY;
    if (!primers_cheapest(ctx, primers, feeders, queue, &aftermath->priming))
        return false;
    if (aftermath->priming.count == 0)
        return true;
    aftermath->cost = schedule_cost(network, &aftermath->priming);
    struct replay_request request = {.schedule = &aftermath->priming,
                                     .queue = queue,
                                     .via = queue,
                                     .effort = AFTERMATH_EFFORT,
                                     .peak_inputs = aftermath->peak_inputs};
    struct replay replay;
    bool done = replay_run(ctx, network, request, &replay);
    replay_free(&replay);
    return done;
}

static const struct aftermath *aftermath_of(buftail_context *ctx,
                                            const struct aftermaths *aftermaths,
                                            struct feeder_cache *feeders, int queue) {
    struct aftermath *known = aftermaths->known[queue];
    if (known)
        return known;
    size_t count = (size_t)aftermaths->primers->index->network->queue_count;
    struct aftermath *found = allocate(ctx, 1, sizeof *found + count * sizeof *found->peak_inputs);
    if (found && replay_priming(ctx, aftermaths->primers, feeders, queue, found) &&
        atomic_compare_exchange_strong(&aftermaths->known[queue], &known, found))
        return found;
    aftermath_free(found);
    return known;
}

/* The number of top-ups that keep a priming cheaper than `below`. */
static int affordable(const struct pareto_list *top_ups, double priming_cost, double below) {
    int count = 0;
    while (count < top_ups->count && cheaper(priming_cost + top_ups->items[count].cost, below))
        count++;
    return count;
}

/* The most rate that a unit of cost can add to a queue. */
static double best_yield(const struct search_index *index, int queue) {
    const struct cover_item *items;
    double best = 0;
    for (int i = 0, count = queue_cover_items(index, queue, &items); i < count; i++)
        best = fmax(best, items[i].rate / items[i].cost);
    return best;
}

/* The primings that raise the victim's input so far that an affordable top-up might overload it. */
static bool list_candidates(buftail_context *ctx, const struct aftermaths *aftermaths,
                            const struct schedule_trial *trial, double below,
                            struct candidate *candidates, int *count) {
    const struct search_index *index = aftermaths->primers->index;
    const struct queue *queues = index->network->queues;
    int victim = trial->queue;
    double yield = best_yield(index, victim), budget = grid_budget_below(index->grid, below);
    for (int q = 0; q < index->network->queue_count; q++) {
        if (q == victim || !cheaper(aftermaths->primers->bounds[q], below) ||
            reaches(index->mean_input[q], queues[q].capacity))
            continue;
        const struct aftermath *aftermath = aftermath_of(ctx, aftermaths, trial->feeders, q);
        if (!aftermath)
            return false;
        double peak = aftermath->peak_inputs[victim];
        double top_up = yield > 0 ? yield * (budget - aftermath->cost) : 0;
        if (cheaper(aftermath->cost, below) && overloads(peak, index->mean_input[victim]) &&
            reaches(peak + top_up, queues[victim].capacity))
            candidates[(*count)++] = (struct candidate){aftermath, queues[q].name, q, 0};
    }
    return true;
}

static int most_promising(const void *left, const void *right) {
    const struct candidate *a = left, *b = right;
    if (a->promise != b->promise)
        return a->promise > b->promise ? -1 : 1;
    return strcmp(a->name, b->name);
}

/* Promises are rounded, so that ties do not depend on the units. */
static void rank_candidates(const struct supply *supply, int victim, double below,
                            struct candidate *candidates, int count) {
    double capacity = supply->inflow.index->network->queues[victim].capacity;
    for (int i = 0; i < count; i++) {
        const struct aftermath *aftermath = candidates[i].aftermath;
        int dearest = affordable(&supply->plans, aftermath->cost, below) - 1;
        double input = aftermath->peak_inputs[victim] + supply->plans.items[dearest].rate;
        candidates[i].promise = (float)(input / capacity);
    }
    qsort(candidates, (size_t)count, sizeof *candidates, most_promising);
}

static bool try_pair(buftail_context *ctx, const struct supply *supply, struct candidate candidate,
                     int top_up, struct schedule_trial *trial) {
    const struct schedule *priming = &candidate.aftermath->priming;
    struct schedule *schedule = &trial->schedule;
    schedule->count = 0;
    trial->passed = false;
    /* The priming and the top-up were chosen apart, and may ask for the same On-Off sources. */
    return schedule_append(ctx, schedule, priming->items, priming->count) &&
           supply_schedule(ctx, supply, supply->plans.items[top_up], DURING_DRAIN, NULL,
                           schedule) &&
           (!schedule_within_limits(trial->network, schedule) ||
            trial_run(ctx, trial, candidate.via));
}

/* Starts from the top-up that would do if rates simply added, or else from the dearest. */
static bool try_candidate(buftail_context *ctx, const struct supply *supply,
                          struct candidate candidate, double below, struct schedule_trial *trial) {
    const struct pareto_list *top_ups = &supply->plans;
    double lack = overload_threshold(trial->network->queues[trial->queue].capacity) -
                  candidate.aftermath->peak_inputs[trial->queue];
    const struct pareto_point *guess = plans_above(top_ups, lack);
    /* Top-ups before `low` are taken to fail, and those from `high` on are too dear. */
    int low = 0;
    int high = affordable(top_ups, candidate.aftermath->cost, fmin(below, trial->best.kappa));
    int top_up = guess && guess - top_ups->items < high ? (int)(guess - top_ups->items) : high - 1;
    for (bool passed = false; low < high; top_up = passed ? low + (high - low) / 2 : high - 1) {
        if (!try_pair(ctx, supply, candidate, top_up, trial))
            return false;
        passed |= trial->passed;
        if (trial->passed)
            high = top_up;
        else
            low = top_up + 1;
    }
    return true;
}

static bool try_candidates(buftail_context *ctx, const struct primers *primers,
                           struct supply *supply, struct candidate *candidates, int count,
                           double below, struct schedule_trial *trial) {
    double budget = grid_budget_below(primers->index->grid, below);
    if (!inflow_list_offers(ctx, &supply->inflow, budget, NULL) ||
        !supply_solve(ctx, supply, NULL, budget, ROUGH_WORK * primers->work))
        return false;
    /* A top-up that needs no priming makes no release. */
    supply->plans.count -= supply_overload(supply) != NULL;
    rank_candidates(supply, trial->queue, below, candidates, count);
    bool going = true;
    for (int i = 0; going && i < count && i < trial->effort * DEFAULT_CANDIDATES; i++)
        going =
            candidates[i].promise <= 1 || try_candidate(ctx, supply, candidates[i], below, trial);
    return going;
}

bool search_knock_on(buftail_context *ctx, const struct aftermaths *aftermaths,
                     struct supply *supply, double below, struct schedule_trial *trial) {
    if (!aftermaths->known)
        return true;
    below = fmin(below, trial->best.kappa);
    int count = 0;
    struct candidate *candidates =
        allocate(ctx, (size_t)trial->network->queue_count, sizeof *candidates);
    bool done = candidates && list_candidates(ctx, aftermaths, trial, below, candidates, &count) &&
                (count == 0 ||
                 try_candidates(ctx, aftermaths->primers, supply, candidates, count, below, trial));
    free(candidates);
    return done;
}
