/* The tail exponent of every queue and node of a network. */
#ifndef EVALUATE_EXPONENTS_ANALYSIS_H
#define EVALUATE_EXPONENTS_ANALYSIS_H

#include "fluid/release.h"
#include "knapsack/overload.h"

struct queue_result {
    bool searched; /* false if the queue has failed or was not asked for */
    struct overload overload;
    struct release release; /* a schedule cheaper than kappa, if one was found */
    double tail_exponent;   /* the smaller of the two costs */
    double floor;           /* proved: no schedule is cheaper */
};

struct node_result {
    int weakest; /* among its own queue and its output ports; NONE if none was searched */
    double tail_exponent;
};

struct analysis_request {
    const bool *wanted;    /* for each queue; NULL for all */
    const double *cutoffs; /* for each queue, an exponent past which bounds will do; or NULL */
    double effort;
    int threads;
};

struct analysis {
    const struct network *network; /* borrowed */
    struct queue_result *queues;   /* one for each queue of the network */
    struct node_result *nodes;     /* one for each node of the model */
    int *ranking;                  /* the searched queues, weakest first */
    int ranked_count;
    double effort; /* of its request */
    int threads;
};

/* Warns about unstable queues and about utilisations that suggest mixed units. */
struct analysis *analysis_run(buftail_context *ctx, const struct network *network,
                              struct analysis_request request);
void analysis_free(struct analysis *analysis);

#endif
