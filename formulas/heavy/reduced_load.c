#include "formulas/heavy/reduced_load.h"

#include "formulas/heavy/prefactor.h"
#include "formulas/logs.h"
#include "knapsack/costs.h"
#include "knapsack/cover.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

enum { BUDGET_HALVINGS = 10 };

static int by_falling_excess(const void *left, const void *right) {
    const struct traffic_class *a = left, *b = right;
    int sign = order_of(class_excess_rate(b), class_excess_rate(a));
    return sign ? sign : strcmp(a->name, b->name);
}

static int by_cost(const void *left, const void *right) {
    const struct overflow_set *a = left, *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return a->first_member < b->first_member ? -1 : 1;
}

static bool pose(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                 struct set_problem *problem) {
    struct multiplexer *periods = &problem->periods;
    problem->gap = mux->capacity - multiplexer_load(mux);
    problem->tolerance = TIE_TOLERANCE * mux->capacity;
    if (!multiplexer_select(ctx, arena, mux, class_has_long_periods, periods))
        return false;
    qsort((void *)periods->classes, (size_t)periods->class_count, sizeof *periods->classes,
          by_falling_excess);
    return require_durations(ctx, periods) &&
           index_rule_apply(ctx, arena, periods, problem->gap, &problem->rule);
}

static bool find_exponent(buftail_context *ctx, struct arena *arena, struct reduced_load *solved) {
    const struct set_problem *problem = &solved->problem;
    int count = problem->rule.count;
    struct cover_item *items;
    if (!ARENA_ARRAY(ctx, arena, items, count))
        return false;
    for (int i = 0; i < count; i++) {
        const struct ranked_class *ranked = &problem->rule.ranking[i];
        items[i] = (struct cover_item){ranked->excess, ranked->traffic->beta, ranked->limit};
    }
    struct cover over, level;
    if (!cover_solve(ctx, items, count, problem->gap + problem->tolerance, NULL, &over) ||
        !cover_solve(ctx, items, count, problem->gap - problem->tolerance, NULL, &level))
        return false;
    solved->exponent = over.cost;
    for (int i = 0; i < solved->bursts.class_count; i++)
        solved->exponent = fmin(solved->exponent, solved->bursts.classes[i].beta);
    solved->exponent_lower = fmin(level.lower, solved->exponent);
    solved->critical = level.cost == level.lower && cheaper(level.cost, solved->exponent);
    return true;
}

/* Lists all sets, or else all within the largest budget tried that keeps to the limits. */
static bool widen_sets(buftail_context *ctx, struct reduced_load *solved) {
    if (!overflow_sets_find(ctx, &solved->problem, INFINITY, &solved->sets))
        return false;
    for (int i = 0; !solved->sets.complete && i <= BUDGET_HALVINGS; i++) {
        double margin = i < BUDGET_HALVINGS ? ldexp(solved->exponent, -i) : 0;
        if (!overflow_sets_find(ctx, &solved->problem, solved->exponent + margin, &solved->sets))
            return false;
    }
    return true;
}

bool reduced_load_solve(buftail_context *ctx, struct arena *arena, const struct multiplexer *mux,
                        struct reduced_load *solved) {
    struct overflow_sets *sets = &solved->sets;
    if (!pose(ctx, arena, mux, &solved->problem) ||
        !multiplexer_select(ctx, arena, mux, class_has_heavy_bursts, &solved->bursts) ||
        !find_exponent(ctx, arena, solved) ||
        !overflow_sets_find(ctx, &solved->problem, solved->exponent, sets))
        return false;
    solved->critical = solved->critical || sets->zero_drift;
    if (!solved->critical && sets->complete && !widen_sets(ctx, solved))
        return false;
    if (sets->count > 0) {
        qsort(sets->sets, sets->count, sizeof *sets->sets, by_cost);
        solved->exponent = fmin(solved->exponent, sets->sets[0].cost);
    }
    return true;
}

bool reduced_load_add_prefactors(buftail_context *ctx, struct reduced_load *solved) {
    struct flow_group *groups = allocate(ctx, (size_t)solved->problem.rule.count, sizeof *groups);
    for (size_t s = 0; groups && s < solved->sets.count && keep_going(ctx); s++) {
        struct overflow_set *set = &solved->sets.sets[s];
        const struct set_member *members = set_members(&solved->sets, set);
        for (int i = 0; i < set->member_count; i++)
            groups[i] = (struct flow_group){members[i].traffic->beta,
                                            class_excess_rate(members[i].traffic) / set->drift,
                                            members[i].count};
        set->prefactor = tail_prefactor(ctx, groups, set->member_count);
    }
    free(groups);
    return keep_going(ctx);
}

double set_log_probability(const struct reduced_load *solved, const struct overflow_set *set,
                           double buffer) {
    const struct set_member *members = set_members(&solved->sets, set);
    double sum = set->log_ways;
    for (int i = 0; i < set->member_count; i++) {
        const struct traffic_class *traffic = members[i].traffic;
        sum += (double)members[i].count *
               log_residual_tail(buffer / set->drift, traffic->duration, traffic->beta);
    }
    return sum;
}

bool set_is_dominant(const struct reduced_load *solved, const struct overflow_set *set) {
    return !cheaper(solved->exponent, set->cost);
}

const struct overflow_set *likeliest_set(const struct reduced_load *solved, double buffer,
                                         double budget) {
    const struct overflow_set *likeliest = NULL;
    double largest = -INFINITY;
    for (size_t s = 0; s < solved->sets.count; s++) {
        const struct overflow_set *set = &solved->sets.sets[s];
        double probability = set_log_probability(solved, set, buffer);
        if (probability > largest && !cheaper(budget, set->cost)) {
            largest = probability;
            likeliest = set;
        }
    }
    return likeliest;
}

/* A sum is NAN until it has a term, so that a search that listed nothing does not read as 0. */
static void add_term(struct measures *found, enum measure measure, double term) {
    double *sum = &found->logs[measure];
    *sum = isnan(*sum) ? term : log_add(*sum, term);
}

static void add_cause(struct measures *found, double log_tail, double log_loss, bool dominant) {
    add_term(found, MEASURE_LOSS_RATE, log_loss);
    add_term(found, MEASURE_TAIL_ALL_SETS, log_tail);
    if (dominant)
        add_term(found, MEASURE_TAIL, log_tail);
}

void reduced_load_measure(const struct reduced_load *solved, double buffer,
                          struct measures *found) {
    for (size_t s = 0; s < solved->sets.count; s++) {
        const struct overflow_set *set = &solved->sets.sets[s];
        double probability = set_log_probability(solved, set, buffer);
        add_cause(found, probability + log(set->prefactor), probability + log(set->drift),
                  set_is_dominant(solved, set));
        if (solved->bursts.class_count == 0)
            add_term(found, MEASURE_OVERFLOW, probability);
    }
    for (int i = 0; i < solved->bursts.class_count; i++) {
        const struct traffic_class *traffic = &solved->bursts.classes[i];
        double loss = log(traffic->load) + log_residual_tail(buffer, traffic->burst, traffic->beta);
        add_cause(found, loss - log(solved->problem.gap), loss,
                  !cheaper(solved->exponent, traffic->beta));
    }
}
