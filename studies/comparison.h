/* Two analysed models side by side, queue by queue. */
#ifndef STUDIES_COMPARISON_H
#define STUDIES_COMPARISON_H

#include "studies/exponent_range.h"

/* A routed and analysed model. It owns all three, but for a baseline's model, which is NULL. */
struct side {
    buftail_model *model;
    struct network *network;
    struct analysis *analysis;
};

/* Finds the exponents. False if the network is NULL, as after a failure to build it. */
bool side_search(buftail_context *ctx, struct side *side, struct analysis_request request);

/* The same with the effort and threads of the options. */
bool side_analyse(buftail_context *ctx, struct side *side);
void side_free(struct side *side);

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
    struct side before, after;
    struct queue_pair *pairs; /* in the order of their changes, and then weakest first */
    int pair_count;
    int counts[QUEUE_CHANGES];
};

/* Fills in the rest once both sides are analysed. */
bool compare_sides(buftail_context *ctx, struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* How the network's weakest exponent moved. */
enum trend comparison_trend(const struct comparison *comparison);

#endif
