#include "fluid/search/primers.h"

#include "fluid/release.h"
#include "knapsack/costs.h"

#include <stdlib.h>

/* A network's trees share this work, but each gets at least the second amount. */
static const double NETWORK_WORK = 4e7;
static const double LEAST_TREE_WORK = 1e5;
/* Bounds the memory for plans and steps. */
static const double MOST_TREE_WORK = 1e8;

/* Throttling makes a queue dearer than its plain knapsack, so the budget grows in rounds. */
static const double BUDGET_GROWTH = 3;
enum { BUDGET_ROUNDS = 4 };

static bool bound_priming(buftail_context *ctx, const struct search_index *index, int queue,
                          double floor, double *bound) {
    const struct cover_item *items;
    double cheapest = INFINITY, plain;
    for (int i = 0, count = queue_cover_items(index, queue, &items); i < count; i++)
        cheapest = fmin(cheapest, items[i].cost);
    if (!plain_exponent(ctx, index, queue, &plain))
        return false;
    *bound = fmax(fmax(plain, floor), cheapest);
    return true;
}

bool primers_init(buftail_context *ctx, struct primers *primers, const struct search_index *index,
                  const double *floors, double effort) {
    int count = index->network->queue_count;
    double work = effort * fmax(LEAST_TREE_WORK, NETWORK_WORK / fmax(count, 1));
    *primers = (struct primers){.index = index,
                                .work = fmin(work, MOST_TREE_WORK),
                                .bounds = allocate(ctx, (size_t)count, sizeof *primers->bounds),
                                .known = allocate(ctx, (size_t)count, sizeof *primers->known)};
    bool ready = primers->bounds && primers->known;
    for (int q = 0; ready && q < count; q++)
        ready = keep_going(ctx) && bound_priming(ctx, index, q, floors[q], &primers->bounds[q]);
    return ready;
}

static void primer_list_free(struct primer_list *list) {
    if (list)
        free(list->plans.items);
    free(list);
}

void primers_free(struct primers *primers) {
    for (int q = 0; primers->known && q < primers->index->network->queue_count; q++)
        primer_list_free(primers->known[q]);
    free(primers->known);
    free(primers->bounds);
}

/* Nothing throttles a queue without feeders, so its plans end at the overload by themselves. */
static bool unthrottled(const struct supply *supply) { return supply->inflow.branch_count == 1; }

static bool solve_in_rounds(buftail_context *ctx, struct supply *supply, double bound,
                            double work) {
    double budget = unthrottled(supply) ? INFINITY : bound * (1 + COST_TOLERANCE);
    for (int round = 0; round < BUDGET_ROUNDS; round++) {
        if (!inflow_list_offers(ctx, &supply->inflow, budget, NULL) ||
            !supply_solve(ctx, supply, NULL, budget, work))
            return false;
        if (unthrottled(supply) || supply_overload(supply))
            break;
        budget *= BUDGET_GROWTH;
    }
    return true;
}

bool primers_solve(buftail_context *ctx, const struct primers *primers,
                   struct feeder_cache *feeders, int queue, int avoided, struct supply *supply,
                   bool *complete) {
    *supply = (struct supply){0};
    bool solved = inflow_build(ctx, primers->index, feeders, queue, avoided, &supply->inflow) &&
                  solve_in_rounds(ctx, supply, primers->bounds[queue], primers->work);
    *complete = unthrottled(supply) && !supply->planner.thinned;
    return solved;
}

const struct primer_list *primers_of(buftail_context *ctx, const struct primers *primers,
                                     struct feeder_cache *feeders, int queue) {
    struct primer_list *known = primers->known[queue];
    if (known)
        return known;
    struct supply supply = {0};
    struct primer_list *found = allocate(ctx, 1, sizeof *found);
    if (found && primers_solve(ctx, primers, feeders, queue, NONE, &supply, &found->complete)) {
        found->plans = supply.plans;
        supply.plans = (struct pareto_list){0};
        /* If another thread was first, its list is the same. */
        if (atomic_compare_exchange_strong(&primers->known[queue], &known, found))
            known = found;
    }
    supply_free(&supply);
    if (known != found)
        primer_list_free(found);
    return known;
}

/* The plain knapsack of the sessions that enter the network at the queue, if none can do better. */
static bool prime_locally(buftail_context *ctx, const struct inflow *inflow, double bound,
                          struct schedule *priming) {
    int count = inflow->branches[0].offers.end;
    struct arena arena = {0};
    struct cover_item *items;
    double *counts;
    bool going = ARENA_ARRAY(ctx, &arena, items, count) && ARENA_ARRAY(ctx, &arena, counts, count);
    for (int o = 0; going && o < count; o++)
        items[o] = inflow->offers[o].item;
    struct cover cover;
    double need = overload_need(inflow->index, inflow->branches[0].queue);
    going = going && cover_solve(ctx, items, count, need, counts, &cover);
    for (int o = 0; going && isfinite(cover.cost) && !cheaper(bound, cover.cost) && o < count;
         o++) {
        struct timed_sessions wanted = {NONE, (int64_t)counts[o], 0, PRIMING_END};
        going = inflow_schedule(ctx, inflow, o, wanted, priming);
    }
    arena_free(&arena);
    return going;
}

bool primers_cheapest(buftail_context *ctx, const struct primers *primers,
                      struct feeder_cache *feeders, int queue, struct schedule *priming) {
    struct supply supply = {0};
    double bound = primers->bounds[queue];
    bool done = inflow_build(ctx, primers->index, feeders, queue, NONE, &supply.inflow) &&
                inflow_list_offers(ctx, &supply.inflow, bound * (1 + COST_TOLERANCE), NULL) &&
                prime_locally(ctx, &supply.inflow, bound, priming);
    if (done && priming->count == 0) {
        done = solve_in_rounds(ctx, &supply, bound, ROUGH_WORK * primers->work);
        const struct pareto_point *plan = done ? supply_overload(&supply) : NULL;
        struct timed_sessions timing = {.start = 0, .end = PRIMING_END};
        done = done && (!plan || supply_schedule(ctx, &supply, *plan, timing, NULL, priming));
    }
    supply_free(&supply);
    return done;
}
