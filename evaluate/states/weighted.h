/* Overflow over all states: the mean of each queue's cases, weighted by their probability
 * (docs/availability.md). Every case gets a quick estimate, and those that matter are sampled. */
#ifndef BUFTAIL_EVALUATE_STATES_WEIGHTED_H
#define BUFTAIL_EVALUATE_STATES_WEIGHTED_H

#include "evaluate/evaluation.h"
#include "evaluate/states/cases.h"
#include "evaluate/states/figure_sum.h"

/* A case's figures in its state. Unless it was sampled they are quick estimates. */
struct weighed_case {
    struct judged_queue judged;
    bool is_sampled, is_wanted;
};

static inline struct figure_sum case_overflow(const struct queue_case *own,
                                              const struct weighed_case *weighed) {
    return figure_as_sum(weighed->judged.overflow, weighed->is_sampled, own->is_range, 1);
}

/* A zeroed one may be freed. */
struct weighted_overflow {
    struct arena arena;
    struct weighed_case *cases;
    struct judged_queue
        *queues; /* for each wanted queue; the upper ends include what is unexplored */
};

/* The network may differ from that of the cases in capacities, buffers and sessions, and by one
 * factor in its loads. With `estimates_only` nothing is sampled. */
bool weigh_cases(buftail_context *ctx, const struct state_cases *found,
                 const struct network *network, const struct evaluation_request *request,
                 bool estimates_only, struct weighted_overflow *weighted);

static inline void weighted_overflow_free(struct weighted_overflow *weighted) {
    arena_free(&weighted->arena);
}

/* Leaves so little unexplored that a limit on a share of time, or NAN, can be judged. */
struct state_limits state_limits_for(const struct evaluation_request *request, double limit);

/* Replaces an evaluation's overflows and losses by those over all states, and ranks it anew. */
bool evaluate_over_states(buftail_context *ctx, const struct evaluation_request *request,
                          struct evaluation *evaluation);

/* An error, which names what needs them, unless some component has a failure rate. */
bool require_failure_rates(buftail_context *ctx, const buftail_model *model, const char *user);

#endif
