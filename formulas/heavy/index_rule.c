#include "formulas/heavy/index_rule.h"

#include <stdlib.h>

static int by_index(const void *left, const void *right) {
    const struct ranked_class *a = left, *b = right;
    if (a->index != b->index)
        return a->index < b->index ? -1 : 1;
    return a->traffic < b->traffic ? -1 : 1;
}

double index_rule_cost(const struct index_rule *rule, const struct traffic_class *first, double gap,
                       long *steps) {
    double cost = 0;
    for (int i = 0; i < rule->count; i++) {
        const struct ranked_class *ranked = &rule->ranking[i];
        ++*steps;
        if (ranked->traffic < first)
            continue;
        if (ranked->limit * ranked->excess >= gap)
            return cost + gap * ranked->index;
        gap -= ranked->limit * ranked->excess;
        cost += ranked->limit * ranked->traffic->beta;
    }
    return INFINITY;
}

bool index_rule_apply(buftail_context *ctx, struct arena *arena, const struct multiplexer *periods,
                      double gap, struct index_rule *rule) {
    rule->count = periods->class_count;
    if (!ARENA_ARRAY(ctx, arena, rule->ranking, rule->count))
        return false;
    for (int i = 0; i < rule->count; i++) {
        const struct traffic_class *traffic = &periods->classes[i];
        double excess = class_excess_rate(traffic);
        rule->ranking[i] =
            (struct ranked_class){traffic, excess, traffic->beta / excess, most_active(traffic), 0};
    }
    qsort(rule->ranking, (size_t)rule->count, sizeof *rule->ranking, by_index);
    long steps = 0;
    rule->exponent = index_rule_cost(rule, periods->classes, gap, &steps);
    for (int i = 0; i < rule->count; i++) {
        struct ranked_class *ranked = &rule->ranking[i];
        ranked->taken = fmin(ranked->limit, gap / ranked->excess);
        gap = fmax(0, gap - ranked->limit * ranked->excess);
    }
    return true;
}
