#include "evaluate/exponents/ties.h"

#include "evaluate/exponents/exponent_range.h"
#include "knapsack/index.h"

/* Heavy On-Off sources that are all on are at their peak, and have no fluctuations left. */
static bool has_only_heavy_sources(const struct network *network, int queue) {
    for (int f = 0; f < network->flow_count; f++)
        if (network->flows[f].load > 0 &&
            !(flow_is_heavy(network, f) && isfinite(flow_session_limit(network, f))) &&
            flow_stage_at(network, f, queue) != NONE)
            return false;
    return true;
}

/* The plain knapsack of a tie; INFINITY if the queue's input can never pass its capacity. */
static bool tie_cost(buftail_context *ctx, const struct search_index *index, int queue,
                     double *cost) {
    const struct queue *limits = &index->network->queues[queue];
    const struct cover_item *items;
    double peak = limits->load;
    for (int i = 0, count = queue_cover_items(index, queue, &items); i < count; i++)
        peak += items[i].rate * items[i].limit;
    struct cover cover;
    if (!plain_cover(ctx, index, queue, tie_threshold(limits->capacity), NULL, &cover))
        return false;
    *cost = cover.lower;
    if (isfinite(*cost) && !overloads(peak, limits->capacity) &&
        has_only_heavy_sources(index->network, queue))
        *cost = INFINITY;
    return true;
}

bool least_tie_cost(buftail_context *ctx, const struct search_index *index, double *cost) {
    *cost = INFINITY;
    for (int q = 0; q < index->network->queue_count; q++) {
        double own;
        if (!tie_cost(ctx, index, q, &own))
            return false;
        *cost = fmin(*cost, own);
    }
    return true;
}

/* Lowers each capacity so far that its ties become overloads. Equal capacities stay equal, so a
 * queue as fast as its only feeder still never queues. */
static bool shrink_capacities(buftail_context *ctx, const struct search_index *index,
                              struct queue *queues) {
    for (int q = 0; q < index->network->queue_count; q++) {
        double cost;
        if (!tie_cost(ctx, index, q, &cost))
            return false;
        queues[q] = index->network->queues[q];
        if (isfinite(cost))
            queues[q].capacity = tie_threshold(tie_threshold(queues[q].capacity));
    }
    return true;
}

static bool search_with_ties(buftail_context *ctx, const struct analysis *analysis,
                             const struct search_index *index, double enough, double *floor) {
    struct network shrunk = *analysis->network; /* borrows all but the queues */
    struct arena arena = {0};
    bool *wanted;
    double *cutoffs;
    struct analysis *searched = NULL;
    if (ARENA_ARRAY(ctx, &arena, shrunk.queues, shrunk.queue_count) &&
        ARENA_ARRAY(ctx, &arena, wanted, shrunk.queue_count) &&
        ARENA_ARRAY(ctx, &arena, cutoffs, shrunk.queue_count) &&
        shrink_capacities(ctx, index, shrunk.queues)) {
        for (int q = 0; q < shrunk.queue_count; q++) {
            wanted[q] = analysis->queues[q].searched;
            cutoffs[q] = enough;
        }
        buftail_context quiet;
        context_init_quiet(&quiet, ctx);
        searched = analysis_run(&quiet, &shrunk,
                                (struct analysis_request){.wanted = wanted,
                                                          .cutoffs = cutoffs,
                                                          .effort = analysis->effort,
                                                          .threads = analysis->threads});
    }
    if (searched)
        *floor = fmax(*floor, weakest_range(searched).lower);
    analysis_free(searched);
    arena_free(&arena);
    return keep_going(ctx);
}

bool floor_with_ties(buftail_context *ctx, const struct analysis *analysis, double enough,
                     double *floor) {
    struct search_index *index = search_index_new(ctx, analysis->network);
    bool done = index && least_tie_cost(ctx, index, floor) &&
                (reaches(*floor, enough) || search_with_ties(ctx, analysis, index, enough, floor));
    search_index_free(index);
    return done;
}
