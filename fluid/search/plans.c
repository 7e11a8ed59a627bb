#include "fluid/search/plans.h"

#include "knapsack/costs.h"

#include <stdlib.h>

static const double RATE_ROUNDING = 1e-12;

/* A list takes part in many operations, so it is kept well below the allowance for one. */
enum { LEAST_PLANS = 12, PASSES_PER_LIST = 16 };

void planner_free(struct planner *planner) {
    free(planner->steps);
    free(planner->sum.items);
    free(planner->spare.items);
}

int planner_add_step(struct planner *planner, struct step step) {
    if (!RESERVE(planner->ctx, planner->steps, planner->step_room, planner->step_count + 1))
        return NONE;
    planner->steps[planner->step_count] = step;
    return planner->step_count++;
}

/* The list has room. False once no dearer plan is wanted. */
static bool consider(const struct planner *planner, struct plan_list *list, struct plan plan) {
    if (plan.cost > planner->budget)
        return false;
    if (list->count > 0) {
        const struct plan *last = &list->items[list->count - 1];
        bool dearer = cheaper(last->cost, plan.cost);
        if (dearer && last->rate > planner->ceiling)
            return false;
        if (plan.rate <= last->rate * (1 + RATE_ROUNDING))
            return true;
        list->count -= !dearer;
    }
    list->items[list->count++] = plan;
    return true;
}

bool plans_append(struct planner *planner, struct plan_list *list, struct plan plan) {
    if (!RESERVE(planner->ctx, list->items, list->room, list->count + 1))
        return false;
    consider(planner, list, plan);
    return true;
}

static void swap_lists(struct plan_list *one, struct plan_list *other) {
    struct plan_list kept = *one;
    *one = *other;
    *other = kept;
}

/* Merges into `list` the other's plans, each with `added` on top. */
static bool merge(struct planner *planner, struct plan_list *list, const struct plan_list *other,
                  struct plan added) {
    struct plan_list *merged = &planner->spare;
    if (!RESERVE(planner->ctx, merged->items, merged->room, list->count + other->count))
        return false;
    merged->count = 0;
    bool wanted = true;
    for (int i = 0, k = 0; wanted && (i < list->count || k < other->count);) {
        if (k == other->count ||
            (i < list->count && list->items[i].cost <= other->items[k].cost + added.cost)) {
            wanted = consider(planner, merged, list->items[i++]);
            continue;
        }
        struct plan plan = other->items[k++];
        wanted = consider(planner, merged,
                          (struct plan){plan.cost + added.cost, plan.rate + added.rate, plan.step,
                                        added.step, plan.primed || added.primed});
    }
    swap_lists(list, merged);
    return true;
}

/* Keeps evenly spaced plans, the first and the last among them. */
static void thin(struct planner *planner, struct plan_list *list, double most) {
    if (list->count <= fmax(most, LEAST_PLANS))
        return;
    int kept = (int)fmax(most, LEAST_PLANS);
    for (int i = 1; i < kept; i++)
        list->items[i] = list->items[(int64_t)i * (list->count - 1) / (kept - 1)];
    list->count = kept;
    planner->thinned = true;
}

bool plans_unite(struct planner *planner, struct plan_list *list, const struct plan_list *other) {
    return merge(planner, list, other, (struct plan){.step = NONE});
}

/* Steps are made only for the plans that survive a sum. */
static bool join_partners(struct planner *planner, struct plan_list *list) {
    for (int i = 0; i < list->count; i++) {
        struct plan *plan = &list->items[i];
        if (plan->partner == NONE)
            continue;
        struct step both = {.kind = STEP_BOTH, .earlier = plan->step, .subject = plan->partner};
        plan->step = plan->step == NONE ? plan->partner : planner_add_step(planner, both);
        plan->partner = NONE;
        if (plan->step == NONE)
            return false;
    }
    return true;
}

bool plans_sum(struct planner *planner, struct plan_list *list, struct plan_list *other) {
    struct plan_list *longer = list->count >= other->count ? list : other;
    struct plan_list *shorter = longer == list ? other : list;
    thin(planner, shorter, sqrt(planner->allowance));
    thin(planner, longer, planner->allowance / shorter->count);
    planner->sum.count = 0;
    for (int i = 0; i < shorter->count; i++)
        if (!merge(planner, &planner->sum, longer, shorter->items[i]))
            return false;
    swap_lists(list, &planner->sum);
    thin(planner, list, planner->allowance / PASSES_PER_LIST);
    return join_partners(planner, list);
}

const struct plan *plans_above(const struct plan_list *list, double need) {
    int low = 0, high = list->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (list->items[middle].rate > need)
            high = middle;
        else
            low = middle + 1;
    }
    return low < list->count ? &list->items[low] : NULL;
}
