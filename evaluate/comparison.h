/* Two evaluated models side by side, queue by queue. */
#ifndef EVALUATE_COMPARISON_H
#define EVALUATE_COMPARISON_H

#include "evaluate/evaluation.h"

/* The first four are those of enum trend. */
enum queue_change {
    QUEUE_WORSE = TREND_WORSE,
    QUEUE_BETTER = TREND_BETTER,
    QUEUE_UNDECIDED = TREND_UNDECIDED,
    QUEUE_SAME = TREND_SAME,
    QUEUE_ADDED,
    QUEUE_REMOVED,
    QUEUE_CHANGES
};

/* Queues match by name. */
struct queue_pair {
    const char *name;
    int before, after; /* NONE where the queue does not exist or has failed */
    enum queue_change change;
};

struct comparison {
    struct measure_request request; /* zeroed, it judges by exponent */
    double min_probability;         /* by overflow: no change below it counts */
    struct evaluation before, after;
    struct queue_pair *pairs; /* in the order of their changes, and then worst first */
    int pair_count;
    int counts[QUEUE_CHANGES];
};

/* Fills in the rest once both are evaluated. */
bool compare_evaluations(buftail_context *ctx, struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* How the network's worst figure moved. */
enum trend comparison_trend(const struct comparison *comparison);

#endif
