/* Floors and searches take turns, the cheap ones first, and stop when they meet. See
 * docs/release.md, "Order of work". */
#include "fluid/search/release_search.h"

#include "fluid/floor/feeds.h"
#include "fluid/floor/tree.h"
#include "fluid/search/direct.h"
#include "fluid/search/knock_on.h"
#include "fluid/search/local.h"
#include "knapsack/costs.h"
#include "knapsack/invariants.h"

#include <stdlib.h>

/* Steps for one queue's local search: an equal share of the network's, within a limit. */
static const double NETWORK_WORK = 1e8;
static const double MOST_QUEUE_WORK = 2.5e7;
static const double MOST_WORK = 1e18;

/* The search over sets of sessions gets this share of that. */
static const double SET_SHARE = 0.5;

/* A replay reads every stage, so a larger network would get too few for a local search. */
static const double MOST_STAGES = 5000;

/* A local search for a queue without any overload starts from a budget of this many floors. */
static const double WIDEST_SEARCH = 30;

struct release_finder {
    double effort;
    double *floors; /* by the feeds alone */
    struct least_rates *least_rates;
    struct primers primers;
    struct aftermaths aftermaths;
    struct catalogue catalogue; /* empty if the network is too large for the effort */
};

struct queue_search {
    buftail_context *ctx;
    const struct release_finder *finder;
    const struct overload *overload;
    struct schedule_trial trial;
    struct supply supply;
    struct route_sets *sets;
    struct suspect_sets suspects;
    double floor, cutoff;
};

struct release_finder *release_finder_new(buftail_context *ctx, const struct search_index *index,
                                          double effort) {
    const struct network *network = index->network;
    struct release_finder *finder = allocate(ctx, 1, sizeof *finder);
    if (!finder)
        return NULL;
    finder->effort = effort;
    finder->floors = allocate(ctx, (size_t)network->queue_count, sizeof *finder->floors);
    finder->least_rates = allocate(ctx, 1, sizeof *finder->least_rates);
    if (finder->floors && finder->least_rates && find_floors(ctx, index, finder->floors) &&
        primers_init(ctx, &finder->primers, index, finder->floors, effort) &&
        aftermaths_init(ctx, &finder->aftermaths, &finder->primers, effort) &&
        (network->stage_count > effort * MOST_STAGES ||
         catalogue_build(ctx, network, &finder->catalogue))) {
        finder->least_rates->index = index;
        finder->least_rates->floors = finder->floors;
        return finder;
    }
    release_finder_free(finder);
    return NULL;
}

void release_finder_free(struct release_finder *finder) {
    if (!finder)
        return;
    arena_free(&finder->catalogue.arena);
    aftermaths_free(&finder->aftermaths);
    primers_free(&finder->primers);
    if (finder->least_rates)
        least_rates_free(finder->least_rates);
    free(finder->least_rates);
    free(finder->floors);
    free(finder);
}

/* Only what is cheaper than this is still of interest. */
static double ceiling_of(const struct queue_search *search) {
    return fmin(fmin(search->overload->kappa, search->cutoff), search->trial.best.kappa);
}

/* Small exponents are the ones that matter, and get most. */
static int64_t work_for(const struct queue_search *search, double exponent, double share) {
    double weight = exponent <= 3 ? 2 : exponent <= 10 ? 1 : 0.1;
    double work = fmin(weight * NETWORK_WORK / search->trial.network->queue_count,
                       fmin(weight, 1) * MOST_QUEUE_WORK);
    return (int64_t)fmin(search->finder->effort * share * work, MOST_WORK);
}

/* Where the tree is exact, nothing is cheaper than both its release and every plain overload. */
static bool search_tree_of_routes(struct queue_search *search) {
    const struct primers *primers = &search->finder->primers;
    struct schedule_trial *trial = &search->trial;
    double below = ceiling_of(search), budget = grid_budget_below(primers->index->grid, below),
           lower;
    trial->peak_inputs =
        allocate(search->ctx, (size_t)trial->network->queue_count, sizeof *trial->peak_inputs);
    if (!trial->peak_inputs ||
        !inflow_build(search->ctx, primers->index, trial->feeders, trial->queue, NONE,
                      &search->supply.inflow) ||
        !inflow_list_offers(search->ctx, &search->supply.inflow, budget, primers->bounds) ||
        !search_direct(search->ctx, primers, &search->supply, budget, trial, &lower))
        return false;
    search->floor = fmax(search->floor, fmin(fmin(lower, below), search->overload->kappa_lower));
    return true;
}

static bool search_knock_ons(struct queue_search *search) {
    return search_knock_on(search->ctx, &search->finder->aftermaths, &search->supply,
                           ceiling_of(search), &search->trial);
}

static bool bound_by_tree(struct queue_search *search) {
    return raise_floor_by_tree(search->ctx, search->finder->least_rates, search->trial.feeders,
                               search->trial.queue, ceiling_of(search), &search->floor);
}

static bool bound_by_sets(struct queue_search *search) {
    const struct search_index *index = search->finder->primers.index;
    double below = ceiling_of(search);
    const struct least_rate *queues =
        least_rates_within(search->ctx, search->finder->least_rates, search->trial.feeders,
                           grid_budget_below(index->grid, below));
    if (!queues || !route_sets_new(search->ctx, index, search->trial.feeders, search->trial.queue,
                                   queues, &search->sets))
        return false;
    struct set_search_request request = {index, search->sets, below,
                                         work_for(search, search->floor, SET_SHARE)};
    return !search->sets ||
           raise_floor_by_sets(search->ctx, request, &search->floor, &search->suspects);
}

/* A search with a cutoff is one of many, and tries only queues with a suspect set. */
static bool search_any_timing(struct queue_search *search) {
    const struct release_finder *finder = search->finder;
    bool suspected = search->suspects.count > 0;
    if (!finder->catalogue.flows || (!suspected && isfinite(search->cutoff)))
        return true;
    double below = ceiling_of(search),
           widest = WIDEST_SEARCH * fmax(search->floor, finder->primers.index->least_cost);
    struct local_request request = {.catalogue = &finder->catalogue,
                                    .floors = finder->floors,
                                    .overload = search->overload,
                                    .suspects = &search->suspects,
                                    .sets = suspected ? search->sets : NULL,
                                    .floor = search->floor,
                                    .below = isfinite(below) ? below : widest,
                                    .work = work_for(search, suspected ? search->floor : below, 1)};
    return isinf(request.below) || anneal_schedules(search->ctx, request, &search->trial);
}

static bool check_bounds(const struct queue_search *search) {
    const struct release *release = &search->trial.best;
    double kappa = search->overload->kappa;
    return INVARIANT(search->ctx, reaches(fmin(kappa, release->kappa), search->floor)) &&
           (!release_found(release) || (INVARIANT(search->ctx, cheaper(release->kappa, kappa)) &&
                                        check_release(search->ctx, &search->trial)));
}

bool find_release(buftail_context *ctx, const struct release_finder *finder,
                  const struct searcher *searcher, int queue, const struct overload *overload,
                  double cutoff, struct release *release, double *floor) {
    static bool (*const steps[])(struct queue_search *) = {
        search_tree_of_routes, search_knock_ons, bound_by_tree, bound_by_sets, search_any_timing};
    struct queue_search search = {.ctx = ctx,
                                  .finder = finder,
                                  .overload = overload,
                                  .trial = {.network = finder->primers.index->network,
                                            .feeders = searcher_feeders(searcher),
                                            .queue = queue,
                                            .effort = finder->effort,
                                            .best = NO_RELEASE},
                                  .floor = finder->floors[queue],
                                  .cutoff = cutoff};
    bool done = true;
    for (size_t i = 0; done && i < COUNT_OF(steps) && cheaper(search.floor, ceiling_of(&search));
         i++)
        done = steps[i](&search);
    done = done && (!finder->primers.index->checked || check_bounds(&search));
    route_sets_free(search.sets);
    suspect_sets_free(&search.suspects);
    supply_free(&search.supply);
    free(search.trial.schedule.items);
    free(search.trial.peak_inputs);
    *release = search.trial.best;
    double found = fmin(overload->kappa, release->kappa);
    *floor = cheaper(search.floor, found) ? search.floor : found;
    return done;
}
