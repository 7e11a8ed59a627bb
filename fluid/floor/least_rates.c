#include "fluid/floor/least_rates.h"

#include <stdlib.h>

/* Narrowing the primed queues reads every tree of routes several times for each level. A larger
 * network goes without that, and has coarser levels. */
enum { FEW_STAGES = 5000 };
static const double FINE_RATIO = 1.1;
static const double COARSE_RATIO = 1.3;

/* The rate bound for the root, as it enters a feeder. */
struct tree_rates {
    double least;
    double base; /* the most, less the unscaled rate of the sessions in it */
};

struct table_work {
    buftail_context *ctx;
    const struct search_index *index;
    struct feeder_cache *feeders;
    double budget;
    struct least_rate *table;
    double *scales_after; /* for each stage */
    int *seen;
    struct tree_rates *tree_rates;
    size_t tree_room;
};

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

static void mark_primed(struct table_work *work, int queue) {
    double capacity = work->index->network->queues[queue].capacity;
    work->table[queue].primed = true;
    work->table[queue].scale =
        lesser(1, capacity / most_input(work->index, queue, work->budget, work->seen));
}

static void add_up_inputs(struct table_work *work) {
    const struct network *network = work->index->network;
    for (int q = 0; q < network->queue_count; q++)
        work->table[q].input = 0;
    for (int s = 0; s < network->stage_count; s++) {
        struct stage stage = network->stages[s];
        double before = stage.parent == NONE ? 1 : work->scales_after[stage.parent];
        work->table[stage.queue].input += stage.load * before;
        work->scales_after[s] = before * work->table[stage.queue].scale;
    }
}

/* A primed feeder sends f(x) = C x / (x + Y). The most of f(x) - (x - base) is where f has slope 1.
 */
static double base_sent(struct least_rate queue, struct tree_rates rates, double capacity) {
    if (!queue.primed)
        return lesser(rates.base, capacity);
    double cross = least_cross(queue, rates.least),
           input = greater(rates.base, sqrt(capacity * cross) - cross);
    return cross > 0 ? most_of_mixture(input, cross, capacity) - (input - rates.base) : capacity;
}

/* The plain knapsack, on top of all that the primed feeders can add. */
static bool might_overload(struct table_work *work, int queue, bool *might) {
    const struct feeder_tree *tree = feeders_of(work->ctx, work->feeders, queue);
    if (!tree || !RESERVE(work->ctx, work->tree_rates, work->tree_room, tree->count))
        return false;
    struct tree_rates *rates = work->tree_rates;
    for (int v = 0; v < tree->count; v++)
        rates[v] = (struct tree_rates){tree->feeders[v].load, tree->feeders[v].load};
    for (int v = tree->count - 1; v > 0; v--) {
        struct feeder feeder = tree->feeders[v];
        rates[feeder.parent].least += rates[v].least * work->table[feeder.queue].scale;
        rates[feeder.parent].base +=
            base_sent(work->table[feeder.queue], rates[v], feeder.capacity);
    }
    const struct queue *root = &work->index->network->queues[queue];
    struct cover cover;
    if (!plain_cover(work->ctx, work->index, queue,
                     overload_threshold(root->capacity) - (rates[0].base - root->load), NULL,
                     &cover))
        return false;
    *might = cover.lower <= work->budget && isfinite(cover.lower);
    return true;
}

/* Starts with no queue primed, and adds those that might be until no other might. */
static bool close_primed_set(struct table_work *work, const double *floors) {
    const struct network *network = work->index->network;
    for (bool grew = true; grew;) {
        add_up_inputs(work);
        grew = false;
        for (int q = 0; q < network->queue_count; q++) {
            bool might = !work->table[q].primed && floors[q] <= work->budget && isfinite(floors[q]);
            if (might && network->stage_count <= FEW_STAGES && !might_overload(work, q, &might))
                return false;
            if (might)
                mark_primed(work, q);
            grew |= might;
        }
    }
    return true;
}

static bool fill_table(struct table_work work, const double *floors) {
    const struct network *network = work.index->network;
    struct arena arena = {0};
    for (int q = 0; q < network->queue_count; q++)
        work.table[q].scale = 1;
    bool filled = ARENA_ARRAY(work.ctx, &arena, work.scales_after, network->stage_count) &&
                  ARENA_ARRAY(work.ctx, &arena, work.seen, network->queue_count) &&
                  close_primed_set(&work, floors);
    free(work.tree_rates);
    arena_free(&arena);
    return filled;
}

const struct least_rate *least_rates_within(buftail_context *ctx, struct least_rates *rates,
                                            struct feeder_cache *feeders, double budget) {
    double ratio = rates->index->network->stage_count <= FEW_STAGES ? FINE_RATIO : COARSE_RATIO;
    double rounded = rates->index->least_cost * ratio;
    int level = 0;
    while (rounded < budget)
        rounded = ++level < BUDGET_LEVELS - 1 ? rounded * ratio : INFINITY;
    struct least_rate *known = rates->levels[level];
    if (known)
        return known;
    struct least_rate *table =
        allocate(ctx, (size_t)rates->index->network->queue_count, sizeof *table);
    struct table_work work = {
        .ctx = ctx, .index = rates->index, .feeders = feeders, .budget = rounded, .table = table};
    /* If another thread was first, its table is the same. */
    if (table && fill_table(work, rates->floors) &&
        atomic_compare_exchange_strong(&rates->levels[level], &known, table))
        return table;
    free(table);
    return known;
}
