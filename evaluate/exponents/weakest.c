#include "evaluate/exponents/weakest.h"

#include "evaluate/exponents/ties.h"
#include "evaluate/utilisation.h"
#include "support/order.h"

#include <stdlib.h>

struct suspect {
    double kappa0, utilisation;
    int queue;
};

static int likeliest_first(const void *left, const void *right) {
    const struct suspect *a = left, *b = right;
    int sign = order_of(a->kappa0, b->kappa0);
    sign = sign ? sign : order_of(b->utilisation, a->utilisation);
    return sign ? sign : a->queue - b->queue;
}

static bool rank_suspects(buftail_context *ctx, const struct network *network,
                          const struct search_index *index, struct suspect *suspects) {
    for (int q = 0; q < network->named_count; q++) {
        const struct queue *queue = &network->queues[q];
        suspects[q] = (struct suspect){.utilisation = utilisation(queue), .queue = q};
        if (!plain_exponent(ctx, index, q, &suspects[q].kappa0))
            return false;
    }
    qsort(suspects, (size_t)network->named_count, sizeof *suspects, likeliest_first);
    return true;
}

/* Searches the queues that share the least kappa0 until one attains it. */
static bool confirm(buftail_context *ctx, struct searcher *searcher, const struct suspect *suspects,
                    int count, double effort, struct weakest *weakest) {
    double least = suspects[0].kappa0;
    *weakest = (struct weakest){.queue = NONE, .exponent = {least, INFINITY}};
    for (int i = 0; i < count && !cheaper(least, suspects[i].kappa0); i++) {
        struct overload found;
        if (range_is_exact(weakest->exponent))
            break;
        if (!find_overload(ctx, searcher, suspects[i].queue, effort, just_above(least), &found))
            return false;
        if (i == 0 || cheaper(found.kappa, weakest->exponent.upper))
            *weakest = (struct weakest){.queue = suspects[i].queue,
                                        .utilisation = suspects[i].utilisation,
                                        .exponent = {least, found.kappa}};
        overload_free(&found);
    }
    return true;
}

bool find_weakest_with(buftail_context *ctx, const struct network *network, double effort,
                       struct weakest *weakest) {
    struct search_index *index = network ? search_index_new(ctx, network) : NULL;
    if (!index)
        return false;
    struct searcher *searcher = searcher_new(ctx, index);
    struct suspect *suspects = allocate(ctx, (size_t)network->queue_count, sizeof *suspects);
    bool found = searcher && suspects && rank_suspects(ctx, network, index, suspects) &&
                 confirm(ctx, searcher, suspects, network->named_count, effort, weakest) &&
                 least_tie_cost(ctx, index, &weakest->tie_cost);
    free(suspects);
    searcher_free(searcher);
    search_index_free(index);
    return found;
}
