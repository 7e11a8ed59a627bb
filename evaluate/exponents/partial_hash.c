#include "evaluate/exponents/partial_hash.h"

#include "knapsack/costs.h"

#include <stdlib.h>

struct exposure {
    double own, upstream; /* plain knapsacks: the queue's, and the least among all that feed it */
    bool is_behind;       /* a partial hash, or a queue that is */
};

/* One step downstream. Returns whether anything changed. */
static bool pass_on(const struct network *network, struct exposure *queues) {
    bool changed = false;
    for (const struct stage *stage = network->stages;
         stage < network->stages + network->stage_count; stage++) {
        if (stage->parent == NONE)
            continue;
        const struct exposure *feeder = &queues[network->stages[stage->parent].queue];
        struct exposure *fed = &queues[stage->queue];
        double least = fmin(feeder->own, feeder->upstream);
        changed |= least < fed->upstream || (feeder->is_behind && !fed->is_behind);
        fed->upstream = fmin(fed->upstream, least);
        fed->is_behind |= feeder->is_behind;
    }
    return changed;
}

static void lower_bounds(const struct exposure *exposure, struct queue_result *result) {
    struct overload *overload = &result->overload;
    if (!result->searched || !exposure->is_behind)
        return;
    result->floor = fmin(result->floor, exposure->upstream);
    overload->kappa_lower = fmin(overload->kappa_lower, fmax(exposure->own, exposure->upstream));
    if (cheaper(overload->kappa_lower, overload->kappa))
        overload->status = OVERLOAD_BOUNDED;
}

bool allow_for_partial_hash(buftail_context *ctx, const struct search_index *index,
                            struct analysis *analysis) {
    const struct network *network = analysis->network;
    bool any = false;
    for (int q = 0; q < network->named_count; q++)
        any |= network->queues[q].hash_is_partial;
    if (!any)
        return true;
    struct exposure *queues = allocate(ctx, (size_t)network->queue_count, sizeof *queues);
    for (int q = 0; keep_going(ctx) && q < network->queue_count; q++) {
        queues[q] = (struct exposure){0, INFINITY, network->queues[q].hash_is_partial};
        plain_exponent(ctx, index, q, &queues[q].own);
    }
    while (keep_going(ctx) && pass_on(network, queues))
        continue;
    for (int q = 0; keep_going(ctx) && q < network->named_count; q++)
        lower_bounds(&queues[q], &analysis->queues[q]);
    free(queues);
    return keep_going(ctx);
}
