/* The class that is nearest to missing its least throughput, over the states of a list. */
#ifndef BUFTAIL_EVALUATE_STATES_THROUGHPUT_SWEEP_H
#define BUFTAIL_EVALUATE_STATES_THROUGHPUT_SWEEP_H

#include "evaluate/gate.h"
#include "topology/states/states.h"

/* Fills `slowest`, and `state` with the first in which that class is so slow. */
bool sweep_throughput(buftail_context *ctx, const struct state_list *states,
                      const struct evaluation_request *request, struct slowest_class *slowest,
                      int *state);

#endif
