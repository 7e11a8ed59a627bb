/* Every feeder that the budget might overload is taken to be primed, at no cost. The sessions bound
 * for the root are charged in full, through a list for each feeder of the most rate for each cost.
 */
#include "fluid/floor/tree.h"

#include "knapsack/costs.h"
#include "knapsack/tree/frontier.h"

#include <stdlib.h>

enum { BISECTIONS = 3, MOST_LISTS = 48, LONGEST_LIST = 40, MOST_OFFERS = 24 };

/* A subtree whose sessions can bring less than this share of the root's spare capacity gets them
 * for nothing, and needs no list. */
static const double NEGLIGIBLE_GAIN = 0.002;

struct tree_feeder {
    double least;       /* of the rate bound for the root */
    double cross;       /* the least of the rest */
    struct extent most; /* of that rate: with no session bound for the root, and with the budget
                           spent at every feeder */
    double base;        /* the part of the most that no list holds */
    bool primed, listed;
    struct range list;
};

struct tree_bound {
    buftail_context *ctx;
    struct least_rates *rates;
    struct feeder_cache *cache;
    const struct feeder_tree *tree;
    struct tree_feeder *feeders;
    struct plan_pool pool;
    double budget;
};

static double most_sent(const struct tree_bound *bound, int v, double input) {
    double capacity = bound->tree->feeders[v].capacity;
    if (!bound->feeders[v].primed)
        return lesser(input, capacity);
    return most_of_mixture(input, bound->feeders[v].cross, capacity);
}

static double best_yield(const struct search_index *index, int queue) {
    const struct cover_item *items;
    double yield = 0;
    for (int i = 0, count = queue_cover_items(index, queue, &items); i < count; i++)
        yield = greater(yield, items[i].rate / items[i].cost);
    return yield;
}

static struct range flows_entering(const struct tree_bound *bound, int v) {
    int stage = bound->tree->feeders[v].stage;
    return stage == NONE ? (struct range){0, 0} : bound->rates->index->stage_flows[stage];
}

static void bound_without_lists(struct tree_bound *bound, const struct least_rate *least) {
    const struct feeder *tree = bound->tree->feeders;
    double most_bought = best_yield(bound->rates->index, tree[0].queue);
    most_bought *= most_bought > 0 ? bound->budget : 0;
    for (int v = 0; v < bound->tree->count; v++) {
        struct range flows = flows_entering(bound, v);
        double load = tree[v].load, floor = bound->rates->floors[tree[v].queue];
        bound->feeders[v] =
            (struct tree_feeder){.least = load,
                                 .most = {load, load + (flows.first < flows.end ? most_bought : 0)},
                                 .base = load,
                                 .primed = floor <= bound->budget && least[tree[v].queue].primed};
    }
    for (int v = bound->tree->count - 1; v > 0; v--) {
        struct tree_feeder *feeder = &bound->feeders[v], *parent = &bound->feeders[tree[v].parent];
        struct least_rate at = least[tree[v].queue];
        feeder->cross = least_cross(at, feeder->least);
        parent->least += feeder->least * at.scale;
        parent->most.least += most_sent(bound, v, feeder->most.least);
        parent->most.most += most_sent(bound, v, feeder->most.most);
    }
}

/* The feeders nearest the root get the lists. */
static void choose_lists(struct tree_bound *bound, double spare) {
    bound->feeders[0].listed = true;
    for (int v = 1, lists = 1; v < bound->tree->count; v++) {
        struct tree_feeder *feeder = &bound->feeders[v],
                           *parent = &bound->feeders[bound->tree->feeders[v].parent];
        if (!parent->listed)
            continue;
        double most = most_sent(bound, v, feeder->most.most);
        feeder->listed = lists < MOST_LISTS &&
                         most - most_sent(bound, v, feeder->most.least) > NEGLIGIBLE_GAIN * spare;
        lists += feeder->listed;
        parent->base += feeder->listed ? 0 : most;
    }
}

static bool add_to_list(struct tree_bound *bound, int v, struct range added) {
    struct pareto_filter filter = {.budget = bound->budget,
                                   .rate = {0, bound->feeders[v].most.most}};
    struct range *list = &bound->feeders[v].list;
    if (!frontier_sum(bound->ctx, &bound->pool, *list, added, &filter, list))
        return false;
    frontier_thin(&bound->pool, list,
                  (struct thinning){v == 0 ? 4 * LONGEST_LIST : LONGEST_LIST, true}, &filter);
    return true;
}

static bool add_point(struct tree_bound *bound, double cost, double rate) {
    return pool_add(bound->ctx, &bound->pool, (struct pareto_point){cost, rate, {NONE, NONE}});
}

/* Halves make up any count. */
static bool add_sessions(struct tree_bound *bound, int v, struct cover_item item) {
    int64_t left =
        (int64_t)lesser(lesser(item.limit, floor(bound->budget / item.cost)), MOST_SESSIONS);
    for (int64_t lot; left > 0; left -= lot) {
        struct range choice = {bound->pool.count, bound->pool.count + 2};
        lot = (left + 1) / 2;
        if (!add_point(bound, 0, 0) ||
            !add_point(bound, (double)lot * item.cost, (double)lot * item.rate) ||
            !add_to_list(bound, v, choice))
            return false;
    }
    return true;
}

static bool replaces(struct cover_item one, struct cover_item other) {
    return isinf(one.limit) && one.rate >= other.rate && one.cost <= other.cost;
}

/* Keeps the offers that no other replaces. When they are too many, the last stands for all the
 * rest. */
static int note_offer(struct cover_item *offers, int count, struct cover_item item) {
    for (int i = 0; i < count; i++) {
        bool same = offers[i].rate == item.rate && offers[i].cost == item.cost;
        offers[i].limit += same ? item.limit : 0;
        if (same || replaces(offers[i], item))
            return count;
    }
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!replaces(item, offers[i]))
            offers[kept++] = offers[i];
    if (kept == MOST_OFFERS) {
        struct cover_item last = offers[--kept];
        item = (struct cover_item){greater(item.rate, last.rate), lesser(item.cost, last.cost),
                                   item.limit + last.limit};
    }
    offers[kept] = item;
    return kept + 1;
}

static bool add_entering_sessions(struct tree_bound *bound, int v) {
    const struct search_index *index = bound->rates->index;
    struct range flows = flows_entering(bound, v);
    struct cover_item offers[MOST_OFFERS];
    int count = 0;
    for (int i = flows.first; i < flows.end; i++) {
        struct session_profile profile = index->profiles[index->heavy[i].profile];
        if (profile.cost <= bound->budget)
            count =
                note_offer(offers, count,
                           (struct cover_item){profile.rate, profile.cost, index->heavy[i].limit});
    }
    for (int i = 0; i < count; i++)
        if (!add_sessions(bound, v, offers[i]))
            return false;
    return true;
}

static bool pass_list_on(struct tree_bound *bound, int v) {
    struct range list = bound->feeders[v].list;
    for (int i = list.first; i < list.end; i++)
        bound->pool.plans[i].rate = most_sent(bound, v, bound->pool.plans[i].rate);
    return add_to_list(bound, bound->tree->feeders[v].parent, list);
}

static bool cheapest_by_lists(struct tree_bound *bound, double *cost) {
    struct tree_feeder *feeders = bound->feeders;
    double capacity = bound->tree->feeders[0].capacity;
    choose_lists(bound, capacity - feeders[0].most.least);
    bound->pool.count = 0;
    feeders[0].list = (struct range){0, 1};
    bool going = add_point(bound, 0, feeders[0].base);
    for (int v = 1; going && v < bound->tree->count; v++) {
        feeders[v].list = (struct range){bound->pool.count, bound->pool.count + 1};
        going = !feeders[v].listed || add_point(bound, 0, feeders[v].base);
    }
    for (int v = bound->tree->count - 1; going && v >= 0; v--)
        going = !feeders[v].listed ||
                (add_entering_sessions(bound, v) && (v == 0 || pass_list_on(bound, v)));
    for (int i = feeders[0].list.end - 1;
         going && i >= feeders[0].list.first && overloads(bound->pool.plans[i].rate, capacity); i--)
        *cost = bound->pool.plans[i].cost;
    return going;
}

/* No schedule that is cheaper than both `below` and the cost overloads the root. */
static bool cheapest_overload(struct tree_bound *bound, double below, double *cost) {
    bound->budget = grid_budget_below(bound->rates->index->grid, below);
    const struct least_rate *least =
        least_rates_within(bound->ctx, bound->rates, bound->cache, bound->budget);
    if (!least)
        return false;
    bound_without_lists(bound, least);
    struct extent most = bound->feeders[0].most;
    double capacity = bound->tree->feeders[0].capacity;
    *cost = INFINITY;
    if (!overloads(most.most, capacity))
        return true;
    if (!overloads(most.least, capacity) && isfinite(below))
        return cheapest_by_lists(bound, cost);
    *cost = 0;
    return true;
}

/* A lower budget primes fewer feeders, and so may prove more. */
bool raise_floor_by_tree(buftail_context *ctx, struct least_rates *rates,
                         struct feeder_cache *feeders, int queue, double below, double *floor) {
    const struct feeder_tree *tree = feeders_of(ctx, feeders, queue);
    if (!tree)
        return false;
    struct tree_bound bound = {.ctx = ctx,
                               .rates = rates,
                               .cache = feeders,
                               .tree = tree,
                               .pool.checked = rates->index->checked};
    bound.feeders = allocate(ctx, (size_t)tree->count, sizeof *bound.feeders);
    bool going = bound.feeders != NULL;
    double ceiling = below, failed = below, cost;
    for (int round = 0; going && round <= BISECTIONS && cheaper(*floor, failed); round++) {
        going = cheapest_overload(&bound, ceiling, &cost);
        if (going)
            *floor = greater(*floor,
                             tidy_cost(grid_round_up(rates->index->grid, lesser(cost, ceiling))));
        failed = going && cheaper(cost, ceiling) ? ceiling : failed;
        ceiling = lesser((*floor + failed) / 2, 3 * *floor + rates->index->least_cost);
    }
    pool_free(&bound.pool);
    free(bound.feeders);
    return going;
}
