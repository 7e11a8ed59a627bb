#include "fluid/floor/least_rates.h"

#include "knapsack/extent.h"

#include <stdlib.h>

static const double LEVEL_RATIO = 1.3;

void least_rates_free(struct least_rates *rates) {
    for (int level = 0; level < BUDGET_LEVELS; level++)
        free(rates->levels[level]);
}

static double most_session_rate(const struct search_index *index, int queue, double budget) {
    const struct cover_item *items;
    double yield = 0, total = 0;
    for (int i = 0, count = queue_cover_items(index, queue, &items); i < count; i++)
        if (items[i].cost <= budget) {
            yield = greater(yield, items[i].rate / items[i].cost);
            total += items[i].rate * items[i].limit;
        }
    return total > 0 ? lesser(total, yield * budget) : 0;
}

/* Every feeder at its capacity, the mean load that enters here, and all the sessions that the
 * budget buys. `seen` holds, for each feeder, one more than the last queue that it was counted for.
 */
static double most_input(const struct search_index *index, int queue, double budget, int *seen) {
    const struct network *network = index->network;
    double input = 0;
    for (int k = network->queue_first[queue]; k < network->queue_first[queue + 1]; k++) {
        struct stage stage = network->stages[network->queue_stages[k]];
        if (stage.parent == NONE) {
            input += stage.load + most_session_rate(index, queue, budget);
        } else if (seen[network->stages[stage.parent].queue] != queue + 1) {
            seen[network->stages[stage.parent].queue] = queue + 1;
            input += network->queues[network->stages[stage.parent].queue].capacity;
        }
    }
    return input;
}

static bool fill_table(buftail_context *ctx, const struct least_rates *rates, double budget,
                       struct least_rate *table) {
    const struct network *network = rates->index->network;
    struct arena arena = {0};
    double *scales_after; /* for each stage */
    int *seen;
    bool ready = ARENA_ARRAY(ctx, &arena, scales_after, network->stage_count) &&
                 ARENA_ARRAY(ctx, &arena, seen, network->queue_count);
    for (int q = 0; ready && q < network->queue_count; q++)
        table[q].scale = rates->floors[q] > budget || isinf(rates->floors[q])
                             ? 1
                             : lesser(1, network->queues[q].capacity /
                                             most_input(rates->index, q, budget, seen));
    for (int s = 0; ready && s < network->stage_count; s++) {
        struct stage stage = network->stages[s];
        double before = stage.parent == NONE ? 1 : scales_after[stage.parent];
        table[stage.queue].input += stage.load * before;
        scales_after[s] = before * table[stage.queue].scale;
    }
    arena_free(&arena);
    return ready;
}

const struct least_rate *least_rates_within(buftail_context *ctx, struct least_rates *rates,
                                            double budget) {
    double rounded = rates->index->least_cost * LEVEL_RATIO;
    int level = 0;
    while (rounded < budget)
        rounded = ++level < BUDGET_LEVELS - 1 ? rounded * LEVEL_RATIO : INFINITY;
    struct least_rate *known = rates->levels[level];
    if (known)
        return known;
    struct least_rate *table =
        allocate(ctx, (size_t)rates->index->network->queue_count, sizeof *table);
    /* If another thread was first, its table is the same. */
    if (table && fill_table(ctx, rates, rounded, table) &&
        atomic_compare_exchange_strong(&rates->levels[level], &known, table))
        return table;
    free(table);
    return known;
}
