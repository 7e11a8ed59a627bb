/* Bisection on the covering knapsack. Each J that is found moves the lower end to its own rate,
 * and the search ends when nothing cheap exceeds that. */
#include "studies/size/peak.h"

#include "knapsack/costs.h"

#include <stdlib.h>

/* Relative to the input; well below the margin that capacities keep. */
static const double RESOLUTION = 1e-11;

struct peak_search {
    buftail_context *ctx;
    const struct cover_item *items;
    int item_count;
    double load, target;
    double *counts;
    struct peak *peak;
};

/* True, and the peak is raised, unless it is proved that no cheap J offers more than this rate. */
static bool is_exceeded(const struct peak_search *search, double rate) {
    struct cover cover;
    rate *= 1 + RESOLUTION;
    if (!keep_going(search->ctx) || isinf(rate) ||
        !cover_solve(search->ctx, search->items, search->item_count, rate - search->load,
                     search->counts, &cover) ||
        !cheaper(cover.lower, search->target))
        return false;
    bool attained = cheaper(cover.cost, search->target);
    double offered = search->load;
    for (int i = 0; attained && i < search->item_count; i++)
        offered += search->counts[i] * search->items[i].rate;
    *search->peak = (struct peak){fmax(rate, offered), !attained};
    return true;
}

/* The whole budget spent on the item with the best rate for its cost. */
static double fractional_peak(const struct peak_search *search) {
    double yield = 0;
    for (int i = 0; i < search->item_count; i++)
        yield = fmax(yield, search->items[i].rate / search->items[i].cost);
    return search->load + yield * search->target;
}

/* Keeps the items that have long sessions, and returns how many. */
static int list_items(const struct class_profiles *profiles, const struct queue_loads *loads,
                      struct cover_item *items) {
    int count = 0;
    loads_cover_items(profiles, loads, items);
    for (int i = 0; i < loads->count; i++)
        if (items[i].limit > 0)
            items[count++] = items[i];
    return count;
}

static void bisect(const struct peak_search *search) {
    struct peak *peak = search->peak;
    if (search->load > peak->rate * (1 + RESOLUTION))
        *peak = (struct peak){.rate = search->load};
    double high = fractional_peak(search);
    while (peak->rate < high && is_exceeded(search, peak->rate)) {
        double middle = (peak->rate + high) / 2;
        if (!is_exceeded(search, middle))
            high = middle;
    }
}

bool raise_peak(buftail_context *ctx, const struct class_profiles *profiles,
                const struct queue_loads *loads, double target, struct peak *peak) {
    struct cover_item *items = allocate(ctx, (size_t)loads->count, sizeof *items);
    double *counts = items ? allocate(ctx, (size_t)loads->count, sizeof *counts) : NULL;
    if (counts)
        bisect(&(struct peak_search){ctx, items, list_items(profiles, loads, items), loads->total,
                                     target, counts, peak});
    free(counts);
    free(items);
    return keep_going(ctx);
}
