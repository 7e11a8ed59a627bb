#include "fluid/search/release_search.h"

#include "fluid/floor.h"
#include "fluid/search/census.h"
#include "fluid/search/direct.h"
#include "fluid/search/knock_on.h"
#include "knapsack/costs.h"

#include <stdlib.h>

struct release_finder {
    double effort;
    double *floors;
    struct primers primers;
    struct aftermaths aftermaths;
};

struct release_finder *release_finder_new(buftail_context *ctx, const struct search_index *index,
                                          double effort) {
    struct release_finder *finder = allocate(ctx, 1, sizeof *finder);
    if (!finder)
        return NULL;
    finder->effort = effort;
    finder->floors = allocate(ctx, (size_t)index->network->queue_count, sizeof *finder->floors);
    if (finder->floors && find_floors(ctx, index, finder->floors) &&
        primers_init(ctx, &finder->primers, index, finder->floors, effort) &&
        aftermaths_init(ctx, &finder->aftermaths, &finder->primers, effort))
        return finder;
    release_finder_free(finder);
    return NULL;
}

void release_finder_free(struct release_finder *finder) {
    if (!finder)
        return;
    aftermaths_free(&finder->aftermaths);
    primers_free(&finder->primers);
    free(finder->floors);
    free(finder);
}

/* No release costs less than both `below` and `lower`. */
static bool search_below(buftail_context *ctx, const struct release_finder *finder, double below,
                         struct schedule_trial *trial, double *lower) {
    const struct primers *primers = &finder->primers;
    double budget = grid_budget_below(primers->index->grid, below);
    struct supply supply = {0};
    trial->peak_inputs =
        allocate(ctx, (size_t)trial->network->queue_count, sizeof *trial->peak_inputs);
    bool done =
        trial->peak_inputs &&
        inflow_build(ctx, primers->index, trial->feeders, trial->queue, NONE, &supply.inflow) &&
        inflow_list_offers(ctx, &supply.inflow, budget, primers->bounds) &&
        search_direct(ctx, primers, &supply, budget, trial, lower);
    double floor = fmax(*lower, finder->floors[trial->queue]);
    if (done && cheaper(floor, fmin(below, trial->best.kappa)))
        done = search_knock_on(ctx, &finder->aftermaths, &supply, below, trial) &&
               search_census(ctx, &supply.inflow, floor, below, trial);
    supply_free(&supply);
    return done;
}

bool find_release(buftail_context *ctx, const struct release_finder *finder,
                  const struct searcher *searcher, int queue, const struct overload *overload,
                  double cutoff, struct release *release, double *floor) {
    struct schedule_trial trial = {.network = finder->primers.index->network,
                                   .feeders = searcher_feeders(searcher),
                                   .queue = queue,
                                   .effort = finder->effort,
                                   .best = NO_RELEASE};
    double below = fmin(overload->kappa, cutoff), lower = 0;
    bool done =
        !cheaper(finder->floors[queue], below) || search_below(ctx, finder, below, &trial, &lower);
    free(trial.schedule.items);
    free(trial.peak_inputs);
    *release = trial.best;
    double found = fmin(overload->kappa, release->kappa);
    double proved = fmax(finder->floors[queue], fmin(fmin(lower, below), overload->kappa_lower));
    *floor = cheaper(proved, found) ? proved : found;
    return done;
}
