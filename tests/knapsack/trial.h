/* One queue of a small network, with a budget, a target, and every J that the budget allows. */
#ifndef TESTS_KNAPSACK_TRIAL_H
#define TESTS_KNAPSACK_TRIAL_H

#include "knapsack/proof/search.h"
#include "tests/reference/reference.h"

enum { MOST_VECTORS = 600 };

struct known_vector {
    int64_t counts[SMALL_CLASSES];
    double cost;
    struct reference_point point;
};

struct proof_trial {
    struct small_network small;
    struct small_model built;
    int queue; /* in the small network */
    double budget;
    struct known_vector vectors[MOST_VECTORS];
    int vector_count;
    struct goal goal;
    struct tree_search search;
};

/* Runs a check on every queue of many networks. The target lies just below the inputs of the best
 * few J, so that a bound which is slightly too strong loses a solution. */
void for_each_trial(unsigned long networks, void (*check)(struct proof_trial *trial));

/* Whether J is a solution that obeys every limit of the box. */
bool box_holds(const struct proof_trial *trial, const struct box *box,
               const struct known_vector *vector);

/* X for each feeder under J. */
void true_inputs(const struct proof_trial *trial, const struct known_vector *vector,
                 double *inputs);

enum { MOST_FEEDERS = 2 * SMALL_NODES * SMALL_CLASSES };

#endif
