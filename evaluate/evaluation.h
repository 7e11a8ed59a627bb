/* One network in one state, evaluated by a measure. Every study goes through this, so that they
 * agree on each figure. */
#ifndef BUFTAIL_EVALUATE_EVALUATION_H
#define BUFTAIL_EVALUATE_EVALUATION_H

#include "evaluate/exponents/analysis.h"
#include "evaluate/overflow/judged.h"

struct evaluation_request {
    struct analysis_request search; /* its `wanted` chooses the queues for all of it */
    struct measure_request measure;
    struct sampling_request sampling;
    struct risk_request extras; /* levels, windows and the losses of classes */
    bool overflow_only;         /* exponents are then sought only where they guide the sampling */
    bool bounds_missing;        /* takes a missing buffer at its worst even without a limit */
    double unexplored; /* over all states: the probability that may be left out, or 0 as usual */
    bool is_tentative; /* does not sample on while an interval holds the limit */
};

/* No figure may be called negligible above the limit that it is to keep. */
void fit_floor_to_limit(struct evaluation_request *request);

static inline bool bounds_missing_buffers(const struct evaluation_request *request) {
    return request->bounds_missing || limits_overflow(&request->measure);
}

/* A zeroed one may be freed. */
struct evaluation {
    const struct network *network;
    struct network *own_network; /* that network and its model, if the evaluation owns them */
    buftail_model *own_model;
    struct analysis *analysis; /* NULL if exponents were not sought, or do not cover the traffic */
    struct network_risk *risk; /* NULL unless the measure or a limit needs overflow */
    struct judged_queue *judged; /* for each queue; NULL likewise */
    int *ranking;                /* the wanted queues that work, worst first by the measure */
    int ranked_count;
};

/* A class of heavy-tailed bursts, or one that does not say what it is made of; or NULL. */
const struct traffic_class *class_without_sessions(const buftail_model *model);
const struct traffic_class *class_without_exponent(const buftail_model *model);

/* An analysis where deep buffers need one to guide the sampling. */
bool guide_sampling(buftail_context *ctx, const struct network *network,
                    struct analysis_request search, struct analysis **analysis);

/* An analysis, or NULL where it does not cover the traffic. Warns of heavy bursts. */
bool predict_exponents(buftail_context *ctx, const struct network *network,
                       struct analysis_request search, struct analysis **analysis);

/* A buffer that takes longer than this to drain is deep: its backlog may flood the next queue. */
double deep_buffer_time(const buftail_model *model);
bool has_deep_buffers(const struct network *network);

/* Fills in what the evaluation still lacks. False if its network is NULL, as after a failure to
 * build it. */
bool evaluate(buftail_context *ctx, const struct evaluation_request *request,
              struct evaluation *evaluation);

/* Routes the model for an evaluation that owns the network. */
bool evaluation_route(buftail_context *ctx, const buftail_model *model, unsigned flags,
                      struct evaluation *evaluation);
void evaluation_free(struct evaluation *evaluation);

/* Whether the queue's backlog grows without bound. */
static inline bool is_unbounded(const struct evaluation *evaluation, int queue) {
    return !can_overflow(&evaluation->network->queues[queue], &evaluation->risk->queues[queue]) &&
           evaluation->judged[queue].is_overloaded;
}

#endif
