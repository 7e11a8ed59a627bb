#include "knapsack/pareto.h"

#include "knapsack/costs.h"
#include "knapsack/invariants.h"

/* Points come in order of cost. Of two costs that tie the lower is kept, so that a lower bound
 * stays one. Returns the new length. */
static inline int append(struct pareto_point *list, int length, struct pareto_point point,
                         double gain) {
    if (length > 0 && point.rate <= list[length - 1].rate * gain)
        return length;
    if (length > 0 && !cheaper(list[length - 1].cost, point.cost))
        point.cost = list[--length].cost;
    list[length] = point;
    return length + 1;
}

/* Appends points that already form a list. Once one of them stands, so do all that follow. */
static inline int append_run(struct pareto_point *list, int length, const struct pareto_point *run,
                             const struct pareto_point *end, double gain) {
    while (run < end && length > 0 && run->rate <= list[length - 1].rate * gain)
        run++;
    if (run < end)
        length = append(list, length, *run++, gain);
    while (run < end)
        list[length++] = *run++;
    return length;
}

/* Most sums are beaten by a known point. Those are passed over without a copy of the list. */
bool pareto_merge(buftail_context *ctx, struct pareto_list *list, struct pareto_list *spare,
                  struct pareto_sums sums, const struct pareto_filter *filter) {
    if (!RESERVE(ctx, spare->items, spare->room, list->count + sums.count))
        return false;
    struct pareto_point *merged = spare->items, *known = list->items;
    const struct pareto_filter tests = *filter; /* a copy that the stores below cannot alias */
    double gain = 1 + tests.rate_rounding, to_beat = -INFINITY;
    int length = 0, copied = 0, next = 0, count = list->count;
    for (int k = 0; k < sums.count; k++) {
        struct pareto_point sum = {sums.points[k].cost + sums.added.cost,
                                   lesser(sums.points[k].rate + sums.added.rate, tests.rate.most),
                                   {sums.added.parts[0] + k, sums.added.parts[1]}};
        if (sum.cost > tests.budget)
            break;
        if (sum.rate <= to_beat || sum.rate < tests.rate.least ||
            pareto_score(&tests, sum) < tests.least_score)
            continue;
        while (next < count && known[next].cost <= sum.cost)
            to_beat = known[next++].rate;
        if (sum.rate <= to_beat)
            continue;
        if (next > copied)
            length = append_run(merged, length, known + copied, known + next, gain);
        length = append(merged, length, sum, gain);
        copied = next;
    }
    if (length == 0)
        return true;
    spare->count =
        count > copied ? append_run(merged, length, known + copied, known + count, gain) : length;
    pareto_swap(list, spare);
    return true;
}

bool check_pareto(buftail_context *ctx, const struct pareto_point *points, int count) {
    for (int i = 1; i < count; i++)
        if (!INVARIANT(ctx,
                       points[i - 1].cost < points[i].cost && points[i - 1].rate <= points[i].rate))
            return false;
    return true;
}
