/* What is known of a tail exponent, and what may be said when two are compared. */
#ifndef EVALUATE_EXPONENTS_EXPONENT_RANGE_H
#define EVALUATE_EXPONENTS_EXPONENT_RANGE_H

#include "evaluate/exponents/analysis.h"
#include "knapsack/costs.h"

/* Bounds on an exponent, which are equal if it is proved. */
struct exponent_range {
    double lower, upper;
};

#define NO_TAIL ((struct exponent_range){INFINITY, INFINITY})

enum trend { TREND_WORSE, TREND_BETTER, TREND_UNDECIDED, TREND_SAME };

/* A cutoff under which a search still finds a tie with this exponent. */
static inline double just_above(double exponent) { return exponent * (1 + TIE_TOLERANCE); }

static inline bool range_is_exact(struct exponent_range range) {
    return !cheaper(range.lower, range.upper);
}

static inline struct exponent_range range_least(struct exponent_range a, struct exponent_range b) {
    return (struct exponent_range){fmin(a.lower, b.lower), fmin(a.upper, b.upper)};
}

/* Overlapping ranges prove no change, and no sameness either. */
static inline enum trend range_trend(struct exponent_range before, struct exponent_range after) {
    if (cheaper(after.upper, before.lower))
        return TREND_WORSE;
    if (cheaper(before.upper, after.lower))
        return TREND_BETTER;
    return range_is_exact(before) && range_is_exact(after) ? TREND_SAME : TREND_UNDECIDED;
}

/* The true exponent, release included: floor..tail_exponent. Only this range is proved. */
static inline struct exponent_range proved_range(const struct queue_result *result) {
    return (struct exponent_range){result->floor, result->tail_exponent};
}

/* What the search for kappa leaves open. It takes for granted that no release was missed, so it
 * serves to compare the exponents that were found, and proves nothing. */
static inline struct exponent_range queue_range(const struct queue_result *result) {
    return (struct exponent_range){fmin(result->overload.kappa_lower, result->tail_exponent),
                                   result->tail_exponent};
}

/* Proved, for the weakest of the searched queues. */
static inline struct exponent_range weakest_range(const struct analysis *analysis) {
    struct exponent_range weakest = NO_TAIL;
    for (int i = 0; i < analysis->ranked_count; i++)
        weakest = range_least(weakest, proved_range(&analysis->queues[analysis->ranking[i]]));
    return weakest;
}

#endif
