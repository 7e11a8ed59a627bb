/* One minimisation: the cheapest J that drives a queue's input above a target rate. Every stage of
 * the search offers witnesses to it and raises its lower bound. */
#ifndef KNAPSACK_GOAL_H
#define KNAPSACK_GOAL_H

#include "fixedpoint/fixed_point.h"
#include "fixedpoint/session_list.h"
#include "knapsack/index.h"

struct goal {
    buftail_context *ctx;
    const struct search_index *index;
    struct fixed_point *point;
    int queue;
    double target;
    double cutoff;            /* a lower bound this high is enough */
    double bearable_gap;      /* a relative gap not worth narrowing once a proof has failed */
    double lower;             /* proved */
    double cost;              /* of the best J; the cost is INFINITY until there is one */
    struct session_list best; /* checked by the fixed point */
    int64_t work_left;        /* in steps of about one memory access each */
    int64_t spare_work;       /* granted besides, if the cost is low */
    bool narrows_wide_gaps;   /* it is also granted if the gap stays wide */
};

/* Solves the fixed point for J and gives the queue's input. Keeps J if it is the best so far. */
bool goal_try(struct goal *goal, const struct session_list *sessions, double *input);

/* True once the lower bound meets the best cost or the cutoff. */
bool goal_settled(const struct goal *goal);

#endif
