/* Depth-first branch and bound over the counts. The bounds only widen with more sessions, so a
 * branch is clear if it is so with the whole remaining budget spent on every open route at once. */
#include "fluid/floor/session_sets.h"

#include "knapsack/costs.h"
#include "knapsack/extent.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KINDS = 128 };

/* A pass proves its ceiling only by finishing, and the work grows fast with the ceiling. So these
 * shares of the gap come first. */
static const double CEILINGS[] = {0.3, 0.55, 0.8, 1};

/* The sessions of one flow. */
struct session_kind {
    int flow, route;
    struct cover_item item;
    int64_t count; /* in the set in hand */
};

struct set_search {
    buftail_context *ctx;
    struct set_search_request request;
    struct session_kind kinds[MOST_KINDS];
    int kind_count;
    double below;    /* the pass looks at cheaper sets */
    double cheapest; /* of the suspects */
    struct suspect_sets *suspects;
    int suspects_seen;
};

void suspect_sets_free(struct suspect_sets *suspects) {
    for (int i = 0; i < MOST_SUSPECTS; i++)
        free(suspects->lists[i].items);
}

static bool replaces(const struct session_kind *one, const struct session_kind *other) {
    return one->route == other->route && isinf(one->item.limit) &&
           one->item.rate >= other->item.rate && one->item.cost <= other->item.cost;
}

/* False if there is no room. */
static bool add_kind(struct set_search *search, struct session_kind added) {
    int kept = 0;
    for (int i = 0; i < search->kind_count; i++)
        if (replaces(&search->kinds[i], &added))
            return true;
    for (int i = 0; i < search->kind_count; i++)
        if (!replaces(&added, &search->kinds[i]))
            search->kinds[kept++] = search->kinds[i];
    if (kept == MOST_KINDS)
        return false;
    search->kinds[kept] = added;
    search->kind_count = kept + 1;
    return true;
}

/* Fixing the strongest sessions first narrows the bounds soonest. */
static int highest_yield_first(const void *left, const void *right) {
    const struct session_kind *a = left, *b = right;
    int sign = order_of((float)(b->item.rate / b->item.cost / (a->item.rate / a->item.cost)), 1);
    sign = sign ? sign : order_of(b->item.cost, a->item.cost);
    return sign ? sign : a->flow - b->flow;
}

static bool list_kinds(struct set_search *search) {
    const struct search_index *index = search->request.index;
    for (int i = 0; i < index->heavy_count; i++) {
        struct heavy_flow heavy = index->heavy[i];
        struct session_profile profile = index->profiles[heavy.profile];
        struct session_kind kind = {heavy.flow,
                                    route_of_flow(search->request.sets, heavy.flow),
                                    {profile.rate, profile.cost, heavy.limit},
                                    0};
        if (kind.route != NONE && cheaper(profile.cost, search->request.below) &&
            !add_kind(search, kind))
            return false;
    }
    qsort(search->kinds, (size_t)search->kind_count, sizeof *search->kinds, highest_yield_first);
    return true;
}

static double affordable(const struct set_search *search, int k, double spent) {
    struct cover_item item = search->kinds[k].item;
    double budget = search->below * (1 - COST_TOLERANCE) - spent;
    return clamp(floor(budget / item.cost), (struct extent){0, lesser(item.limit, MOST_SESSIONS)});
}

/* The kinds before `open` have their counts. Says in `single` whether the branch is one set. */
static bool branch_may_overload(struct set_search *search, int open, double spent, bool *single) {
    double added[MOST_ROUTES] = {0};
    *single = true;
    for (int k = 0; k < search->kind_count; k++) {
        const struct session_kind *kind = &search->kinds[k];
        double count = k < open ? (double)kind->count : affordable(search, k, spent);
        added[kind->route] += count * kind->item.rate;
        *single = *single && (k < open || count == 0);
    }
    search->request.work -= 20 + 2 * search->kind_count;
    return may_overload(search->request.sets, added, &search->request.work);
}

/* Later suspects are cheaper, and take the places of earlier ones. */
static bool note_suspect(struct set_search *search, int count, double cost) {
    struct suspect_sets *suspects = search->suspects;
    struct session_list *list = &suspects->lists[search->suspects_seen++ % MOST_SUSPECTS];
    suspects->count += suspects->count < MOST_SUSPECTS;
    search->below = search->cheapest = cost;
    list->count = 0;
    for (int k = 0; k < count; k++)
        if (!session_list_add(search->ctx, list, search->kinds[k].flow, search->kinds[k].count))
            return false;
    return true;
}

/* False if the work ran out, or on an error. */
static bool explore(struct set_search *search, int open, double spent) {
    bool single;
    if (search->request.work < 0)
        return false;
    if (!branch_may_overload(search, open, spent, &single))
        return true;
    if (single)
        return note_suspect(search, open, spent);
    struct session_kind *kind = &search->kinds[open];
    for (; affordable(search, open, spent) < 1; kind = &search->kinds[++open])
        kind->count = 0;
    for (kind->count = 0;
         (double)kind->count <= affordable(search, open, spent) && cheaper(spent, search->below);
         kind->count++)
        if (!explore(search, open + 1, spent + (double)kind->count * kind->item.cost))
            return false;
    return keep_going(search->ctx);
}

bool raise_floor_by_sets(buftail_context *ctx, struct set_search_request request, double *floor,
                         struct suspect_sets *suspects) {
    struct set_search search = {.ctx = ctx,
                                .request = request,
                                .cheapest = INFINITY,
                                .suspects = suspects,
                                .suspects_seen = suspects->count};
    double start = *floor;
    search.below = request.below;
    bool single, going = list_kinds(&search);
    if (going && !branch_may_overload(&search, 0, 0, &single)) {
        *floor = request.below;
        return true;
    }
    for (size_t pass = 0; going && (pass < COUNT_OF(CEILINGS) || isinf(request.below)); pass++) {
        search.below = isinf(request.below) ? 1.3 * *floor + request.index->least_cost
                                            : start + CEILINGS[pass] * (request.below - start);
        going = explore(&search, 0, 0);
        if (going)
            *floor = greater(*floor, tidy_cost(grid_round_up(request.index->grid, search.below)));
        going = going && isinf(search.cheapest);
    }
    return keep_going(ctx);
}
