/* Estimates, from one fixed point, of how more or fewer sessions would change a queue's input. */
#ifndef KNAPSACK_WITNESS_SENSITIVITY_H
#define KNAPSACK_WITNESS_SENSITIVITY_H

#include "knapsack/goal.h"

struct sensitivity {
    struct arena arena;
    struct goal *goal;
    /* For each queue q. */
    double *scales, *inputs;
    double *responses; /* dA_m / d log S_q: negative where throttling q would help */
    double *weights;   /* dA_m / dA_q, as far as it is counted in the responses */
    int *route;
    double *rates, *values; /* scratch for one tree */
    size_t rate_room, value_room;
};

/* On failure it must still be freed. */
bool sensitivity_init(struct sensitivity *sensitivity, struct goal *goal);
void sensitivity_free(struct sensitivity *sensitivity);

/* Follows the goal's fixed point for these sessions. */
bool sensitivity_update(struct sensitivity *sensitivity, const struct session_list *sessions);

/* The change in A_m if a flow sent this much more, which may be negative. */
double estimated_gain(struct sensitivity *sensitivity, int flow, double rate);

#endif
