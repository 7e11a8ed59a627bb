/* Classes join a set in order of falling excess rate, and the set ends as soon as it covers the
 * gap. Its drift is then below the excess rate of its last member, and so of every member. */
#include "formulas/heavy/overflow_sets.h"

#include "formulas/logs.h"
#include "knapsack/costs.h"

#include <stdlib.h>

enum { MOST_MEMBERS = 20 * MOST_OVERFLOW_SETS, WORK_LIMIT = 20000000 };

struct enumeration {
    buftail_context *ctx;
    const struct set_problem *problem;
    struct overflow_sets *found;
    struct set_member *chosen;
    long work;
};

static double log_ways(struct set_member member) {
    const struct traffic_class *traffic = member.traffic;
    double count = (double)member.count;
    if (traffic->model == TRAFFIC_SESSIONS)
        return count * log(traffic->load / traffic->rate) - log_factorial(count);
    return log_choose((double)traffic->sources, count) + count * log(class_activity(traffic));
}

/* The functions below are false once the search must stop, at a limit or on an error. */

static bool record(struct enumeration *search, int member_count, double cost, double drift) {
    struct overflow_sets *found = search->found;
    if (drift <= search->problem->tolerance) {
        found->zero_drift = true;
        return true;
    }
    size_t members = found->member_count + (size_t)member_count;
    if (found->count == MOST_OVERFLOW_SETS || members > MOST_MEMBERS ||
        !RESERVE(search->ctx, found->sets, found->room, found->count + 1) ||
        !RESERVE(search->ctx, found->members, found->member_room, members))
        return false;
    struct overflow_set set = {found->member_count, member_count, tidy_cost(cost), drift, 0, NAN};
    for (int i = 0; i < member_count; i++) {
        found->members[found->member_count++] = search->chosen[i];
        set.log_ways += log_ways(search->chosen[i]);
    }
    found->sets[found->count++] = set;
    return true;
}

/* The least that a set can cost in the end; INFINITY if the classes left cannot cover the gap. */
static double cost_bound(struct enumeration *search, const struct traffic_class *first, double gap,
                         double cost) {
    const struct set_problem *problem = search->problem;
    return cost + index_rule_cost(&problem->rule, first, gap - problem->tolerance, &search->work);
}

static bool affordable(const struct enumeration *search, double cost) {
    return isfinite(cost) && !cheaper(search->found->budget, cost);
}

static bool extend(struct enumeration *search, int depth, const struct traffic_class *first,
                   double gap, double cost);

/* Tries every count of one class as the member at this depth. */
static bool try_class(struct enumeration *search, int depth, const struct traffic_class *traffic,
                      double gap, double cost) {
    double excess = class_excess_rate(traffic), limit = fmin(most_active(traffic), MOST_SESSIONS);
    double enough = ceil((gap - search->problem->tolerance) / excess);
    if (enough <= limit && affordable(search, cost + enough * traffic->beta)) {
        search->chosen[depth] = (struct set_member){traffic, (int64_t)enough};
        if (!record(search, depth + 1, cost + enough * traffic->beta, enough * excess - gap))
            return false;
    }
    /* The bound is convex in the count: once it is too high and not falling, it stays so. */
    double last_bound = INFINITY;
    for (int64_t count = (int64_t)fmin(enough - 1, limit); count > 0; count--) {
        double left = gap - (double)count * excess, spent = cost + (double)count * traffic->beta;
        double bound = cost_bound(search, traffic + 1, left, spent);
        search->chosen[depth] = (struct set_member){traffic, count};
        if (search->work > WORK_LIMIT)
            return false;
        if (affordable(search, bound)) {
            if (!extend(search, depth + 1, traffic + 1, left, spent))
                return false;
        } else if (bound >= last_bound) {
            break;
        }
        last_bound = bound;
    }
    return true;
}

static bool extend(struct enumeration *search, int depth, const struct traffic_class *first,
                   double gap, double cost) {
    for (; affordable(search, cost_bound(search, first, gap, cost)); first++)
        if (search->work > WORK_LIMIT || !try_class(search, depth, first, gap, cost))
            return false;
    return true;
}

bool overflow_sets_find(buftail_context *ctx, const struct set_problem *problem, double budget,
                        struct overflow_sets *found) {
    struct enumeration search = {.ctx = ctx, .problem = problem, .found = found};
    search.chosen = allocate(ctx, (size_t)problem->periods.class_count, sizeof *search.chosen);
    found->count = found->member_count = 0;
    found->budget = budget;
    found->zero_drift = false;
    found->complete =
        search.chosen && extend(&search, 0, problem->periods.classes, problem->gap, 0);
    free(search.chosen);
    return keep_going(ctx);
}

void overflow_sets_free(struct overflow_sets *sets) {
    free(sets->sets);
    free(sets->members);
}
