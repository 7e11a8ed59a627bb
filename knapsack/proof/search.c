#include "knapsack/proof/search.h"

#include <stdlib.h>

/* Bounds aim a little below the target, so that rounding cannot rule out a solution. */
static const double TARGET_MARGIN = 1e-12;

enum { MOST_LISTED = 4000 };

bool tree_search_init(struct tree_search *search, struct goal *goal) {
    buftail_context *ctx = goal->ctx;
    *search = (struct tree_search){.goal = goal,
                                   .network = goal->index->network,
                                   .most_listed = MOST_LISTED,
                                   .whole.pool.checked = goal->index->checked};
    if (!cross_init(ctx, &search->cross, search->network, fixed_point_feeders(goal->point),
                    goal->queue, &goal->work_left))
        return false;
    search->tree = search->cross.tree;
    search->relaxation = (struct relaxation){.tree = search->tree,
                                             .target = goal->target * (1 - TARGET_MARGIN),
                                             .work_left = &goal->work_left};
    struct arena *arena = &search->arena;
    int count = search->network->queue_count;
    return ARENA_ARRAY(ctx, arena, search->relaxation.branches, search->tree->count) &&
           ARENA_ARRAY(ctx, arena, search->feeders, search->tree->count) &&
           ARENA_ARRAY(ctx, arena, search->queues, count) &&
           ARENA_ARRAY(ctx, arena, search->followed, count) &&
           ARENA_ARRAY(ctx, arena, search->least_cross, count) &&
           ARENA_ARRAY(ctx, arena, search->most_cross, count) &&
           ARENA_ARRAY(ctx, arena, search->insider_cross, count) &&
           ARENA_ARRAY(ctx, arena, search->scales, count) &&
           ARENA_ARRAY(ctx, arena, search->worth, count) &&
           ARENA_ARRAY(ctx, arena, search->throttle_worth, count) &&
           ARENA_ARRAY(ctx, arena, search->outsider_worth, count) &&
           ARENA_ARRAY(ctx, arena, search->own_leaks, count) &&
           ARENA_ARRAY(ctx, arena, search->route, count);
}

void tree_search_free(struct tree_search *search) {
    cross_free(&search->cross);
    prices_free(&search->prices);
    whole_free(&search->whole);
    free(search->relaxation.items);
    free(search->item_choices);
    free(search->candidate.items);
    arena_free(&search->arena);
}

static bool same_session(const struct count_limits *choice, struct cover_item item) {
    return choice->rate == item.rate && choice->cost == item.cost;
}

/* Equal sessions become one item. One that only the budget limits makes every dearer and slower
 * one at its feeder needless, since the relaxation never loses by more rate. */
static int offer_at_feeder(struct tree_search *search, const struct box *box, int v, int next) {
    struct relaxation *relaxation = &search->relaxation;
    struct relaxed_feeder *branch = &relaxation->branches[v];
    double unlimited_rate = 0;
    branch->base = search->tree->feeders[v].load;
    branch->items.first = relaxation->item_count;
    while (next < box->choice_count && box->choices[next].feeder == v) {
        int first = next;
        struct cover_item item = {box->choices[first].rate, box->choices[first].cost, 0};
        for (; next < box->choice_count && box->choices[next].feeder == v &&
               same_session(&box->choices[next], item);
             next++) {
            branch->base += box->choices[next].count.least * item.rate;
            item.limit += free_count(&box->choices[next]);
        }
        if (item.limit < 1 || item.rate <= unlimited_rate)
            continue;
        if ((item.limit + 1) * item.cost >= relaxation->budget) {
            double affordable = floor(relaxation->budget / item.cost);
            unlimited_rate = item.limit >= affordable ? item.rate : unlimited_rate;
            item.limit = lesser(item.limit, affordable);
        }
        search->item_choices[relaxation->item_count] = first;
        relaxation->items[relaxation->item_count++] = item;
    }
    branch->items.end = relaxation->item_count;
    return next;
}

bool offer_choices(struct tree_search *search, const struct box *box) {
    buftail_context *ctx = search->goal->ctx;
    if (!RESERVE(ctx, search->relaxation.items, search->item_room, box->choice_count) ||
        !RESERVE(ctx, search->item_choices, search->item_choice_room, box->choice_count))
        return false;
    search->relaxation.budget = search->shares.own_free;
    search->relaxation.item_count = 0;
    for (int v = 0, next = 0; v < search->tree->count; v++)
        next = offer_at_feeder(search, box, v, next);
    spend_work(search, 6 * (int64_t)box->choice_count + 2 * (int64_t)search->tree->count);
    return true;
}

static bool add_sessions(struct tree_search *search, const struct count_limits *choice,
                         double count) {
    return count < 1 || session_list_add(search->goal->ctx, &search->candidate, choice->flow,
                                         (int64_t)lesser(count, MOST_SESSIONS));
}

bool assemble_candidate(struct tree_search *search, const struct box *box) {
    search->candidate.count = 0;
    for (int i = 0; i < box->choice_count; i++)
        if (!add_sessions(search, &box->choices[i], box->choices[i].count.least))
            return false;
    for (int i = 0; i < search->relaxation.item_count; i++) {
        double left = search->whole.counts[i];
        for (int c = search->item_choices[i]; left >= 1 && c < box->choice_count; c++) {
            double count = lesser(left, free_count(&box->choices[c]));
            if (!add_sessions(search, &box->choices[c], count))
                return false;
            left -= count;
        }
    }
    return true;
}

void start_feeder_rates(struct tree_search *search) {
    const struct relaxation *relaxation = &search->relaxation;
    for (int v = 0; v < search->tree->count; v++) {
        const struct relaxed_feeder *branch = &relaxation->branches[v];
        search->feeders[v].rate = branch->base;
        for (int i = branch->items.first; i < branch->items.end; i++)
            search->feeders[v].rate += search->whole.counts[i] * relaxation->items[i].rate;
    }
}
