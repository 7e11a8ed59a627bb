/* Two analysed models side by side, queue by queue. */
#ifndef EVALUATE_COMPARISON_H
#define EVALUATE_COMPARISON_H

#include "evaluate/measure.h"
#include "evaluate/overflow/network_risk.h"

/* A routed and analysed model. It owns all of these, but for a baseline's model, which is NULL. */
struct side {
    buftail_model *model;
    struct network *network;
    struct analysis *analysis;
    struct network_risk *risk; /* NULL unless overflow was sampled */
    int *ranking; /* the working queues, worst first by the measure; see compare_sides */
};

/* Finds the exponents. False if the network is NULL, as after a failure to build it. */
bool side_search(buftail_context *ctx, struct side *side, struct analysis_request request);

/* After side_search: samples overflow and loss, if the measure or the gate needs them. */
bool side_sample(buftail_context *ctx, struct side *side, const struct measure_request *request,
                 struct sampling_request sampling);

/* A sampled side's overflow. An unstable queue would overflow any buffer, so it counts as 1 even
 * with an unlimited one. */
bool is_unbounded(const struct side *side, int queue);
struct figure side_overflow(const struct side *side, int queue);

struct overflow_gate judge_side_overflow(buftail_context *ctx,
                                         const struct measure_request *request,
                                         const struct side *side, bool stranded);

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
    struct measure_request request; /* zeroed, it judges by exponent */
    double min_probability;         /* by overflow: no change below it counts */
    struct side before, after;
    struct queue_pair *pairs; /* in the order of their changes, and then worst first */
    int pair_count;
    int counts[QUEUE_CHANGES];
};

/* Fills in the rest once both sides are analysed. */
bool compare_sides(buftail_context *ctx, struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* How the network's worst figure moved. */
enum trend comparison_trend(const struct comparison *comparison);

#endif
