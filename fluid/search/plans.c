#include "fluid/search/plans.h"

#include <math.h>
#include <stdlib.h>

/* Keeps the choice between equal plans from depending on the units. */
static const double RATE_ROUNDING = 1e-12;

/* A list takes part in many operations, so it is kept well below the allowance for one. */
enum { LEAST_PLANS = 12, PASSES_PER_LIST = 16 };

void planner_free(struct planner *planner) {
    free(planner->steps);
    free(planner->sum.items);
    free(planner->spare.items);
}

int planner_add_step(struct planner *planner, struct plan_step step) {
    if (!RESERVE(planner->ctx, planner->steps, planner->step_room, planner->step_count + 1))
        return NONE;
    step.primed = step.kind == STEP_PRIME || step_primes(planner, step.earlier) ||
                  (step.kind == STEP_BOTH && step_primes(planner, step.subject));
    planner->steps[planner->step_count] = step;
    return planner->step_count++;
}

/* Merges into `list` the other's plans, each with added[i] on top. */
static bool merge(struct planner *planner, struct pareto_list *list,
                  const struct pareto_list *other, const struct pareto_point *added, int i) {
    struct pareto_filter filter = {
        .budget = planner->budget, .rate = {-INFINITY, INFINITY}, .rate_rounding = RATE_ROUNDING};
    struct pareto_sums sums = {other->items, other->count, {added[i].cost, added[i].rate, {0, i}}};
    if (!pareto_merge(planner->ctx, list, &planner->spare, sums, &filter))
        return false;
    while (list->count > 1 && list->items[list->count - 2].rate > planner->ceiling)
        list->count--;
    return true;
}

/* Keeps evenly spaced plans, the first and the last among them. */
static void thin(struct planner *planner, struct pareto_list *list, double most) {
    if (list->count <= fmax(most, LEAST_PLANS))
        return;
    int kept = (int)fmax(most, LEAST_PLANS);
    for (int i = 1; i < kept; i++)
        list->items[i] = list->items[(int64_t)i * (list->count - 1) / (kept - 1)];
    list->count = kept;
    planner->thinned = true;
}

/* Steps are made only for the sums that survive. Until then their parts are places in two lists. */
static bool join_parts(struct planner *planner, struct pareto_list *list,
                       const struct pareto_point *others, const struct pareto_point *added) {
    for (int i = 0; i < list->count; i++) {
        int *parts = list->items[i].parts;
        if (parts[1] == NONE)
            continue;
        struct plan_step both = {.kind = STEP_BOTH,
                                 .earlier = last_step(others[parts[0]]),
                                 .subject = last_step(added[parts[1]])};
        parts[1] = NONE;
        if (both.earlier == NONE || both.subject == NONE)
            parts[0] = both.earlier == NONE ? both.subject : both.earlier;
        else
            parts[0] = planner_add_step(planner, both);
    }
    return keep_going(planner->ctx);
}

bool plans_unite(struct planner *planner, struct pareto_list *list,
                 const struct pareto_list *other) {
    struct pareto_point nothing = plan_of(0, 0, NONE);
    return merge(planner, list, other, &nothing, 0) &&
           join_parts(planner, list, other->items, &nothing);
}

bool plans_sum(struct planner *planner, struct pareto_list *list, struct pareto_list *other) {
    struct pareto_list *longer = list->count >= other->count ? list : other;
    struct pareto_list *shorter = longer == list ? other : list;
    thin(planner, shorter, sqrt(planner->allowance));
    thin(planner, longer, planner->allowance / shorter->count);
    planner->sum.count = 0;
    for (int i = 0; i < shorter->count; i++)
        if (!merge(planner, &planner->sum, longer, shorter->items, i))
            return false;
    thin(planner, &planner->sum, planner->allowance / PASSES_PER_LIST);
    bool joined = join_parts(planner, &planner->sum, longer->items, shorter->items);
    pareto_swap(list, &planner->sum);
    return joined;
}

const struct pareto_point *plans_above(const struct pareto_list *list, double need) {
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
