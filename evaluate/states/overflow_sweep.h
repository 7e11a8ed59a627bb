/* Overflow over the states of a list: each state's worst queue, and each queue's worst state
 * (docs/failures.md, "Overflow"). Quick estimates pick what is sampled, and every figure that is
 * reported is sampled. */
#ifndef BUFTAIL_EVALUATE_STATES_OVERFLOW_SWEEP_H
#define BUFTAIL_EVALUATE_STATES_OVERFLOW_SWEEP_H

#include "evaluate/evaluation.h"
#include "topology/states/states.h"

struct queue_overflow {
    int queue; /* NONE if no queue works */
    struct judged_queue judged;
    double utilisation;
};

struct state_overflow {
    struct queue_overflow worst, gated; /* the highest estimate, and the nearest to failing */
    struct queue_overflow harmed;       /* the largest rise that is more than noise */
};

struct worst_state {
    int state; /* NONE if the queue works in none */
    struct judged_queue judged;
};

/* The caller sets the arrays that it wants filled, and leaves the others NULL. */
struct overflow_sweep {
    const struct state_list *states;
    struct evaluation_request request;
    /* For sizing: a queue's worst state may be the intact one, and is that whose upper ends come
     * nearest to the limits. Otherwise it is the failure with the highest estimate. */
    bool by_limits;
    struct judged_queue *intact;     /* for each queue; never NULL */
    struct state_overflow *of_state; /* with a limit, every queue is judged in every state */
    struct worst_state *of_queue;
    int stranding_count;
};

bool sweep_overflow(buftail_context *ctx, struct overflow_sweep *sweep);

#endif
