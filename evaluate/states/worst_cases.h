/* Each queue's least tail exponent over a list of outages, and the outage that causes it. */
#ifndef EVALUATE_STATES_WORST_CASES_H
#define EVALUATE_STATES_WORST_CASES_H

#include "evaluate/exponents/exponent_range.h"
#include "risk/figure.h"
#include "topology/states/visit.h"

/* Among outages that give the same exponent, the cause is the one that puts the most load on the
 * queue, and then the earliest. That depends neither on threads nor on the other outages. */
struct worst_case {
    int queue;
    int outage; /* NONE if the queue survives none */
    double load, utilisation;
    struct exponent_range exponent; /* see queue_range */
    double floor;                   /* proved for every outage, release included */
    struct figure overflow;         /* if the study is by overflow */
};

static inline struct exponent_range worst_case_range(const struct worst_case *worst) {
    return (struct exponent_range){fmin(worst->floor, worst->exponent.lower),
                                   worst->exponent.upper};
}

void set_cause(struct worst_case *worst, const struct queue *queue, double load, int outage);

/* One for each queue, in their order, for free(). */
struct worst_case *worst_cases_new(buftail_context *ctx, const struct network *intact);

/* To be called once for every outage, one at a time, before the search. */
void worst_cases_note_loads(struct worst_case *cases, const struct state_loads *loads);

/* Finds the exponents, and the outages that give them. */
bool worst_cases_search(buftail_context *ctx, struct worst_case *cases,
                        const struct state_list *states, struct analysis_request request);

/* Worst first. */
void worst_cases_sort(struct worst_case *cases, int count);

#endif
