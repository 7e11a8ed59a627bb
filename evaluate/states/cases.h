/* What the likely states of a network put on each queue, sorted into cases.
 *
 * A queue has a case for the intact network's load, one for each of the likeliest states that moves
 * it, and one for each narrow range of load in all the other states. So the cases stay few, however
 * many the states are. They depend on the routes, and not on capacities or buffers. */
#ifndef BUFTAIL_EVALUATE_STATES_CASES_H
#define BUFTAIL_EVALUATE_STATES_CASES_H

#include "support/containers/child_index.h"
#include "topology/states/likely.h"
#include "topology/states/state_view.h"

/* How far to look. */
struct state_limits {
    double unexplored; /* the probability that may be left out */
    double effort;     /* multiplies the work limit, which may leave more */
    int threads;
    bool counts_congestion; /* otherwise only connectivity matters, and there are no cases */
};

/* A profile's load, with one class of it and that class's own load, so as to follow a scaled model.
 */
struct case_traffic {
    int traffic;
    double load, class_load;
};

struct queue_case {
    int queue;
    bool is_range;
    double weight;          /* the probability of all its states */
    struct fault_set state; /* the likeliest of them, which stands for all */
    int state_number;
    struct case_traffic *traffic;
    int traffic_count;
};

/* Case q is that of queue q in the intact network. A zeroed set may be freed. */
struct case_set {
    struct arena arena;
    struct child_index index; /* by queue and label */
    struct queue_case *items;
    size_t room;
    int count;
};

struct state_cases {
    struct faults faults;
    struct likely_states states;
    double own_probability; /* a state above it has cases of its own */
    struct view_base views; /* borrows the network */
    struct case_set cases;
    struct queue_case **by_state; /* all cases, by rising number of their state */
};

/* Chooses the states, and finds the cases. Free them even on failure.
 */
bool find_state_cases(buftail_context *ctx, const struct network *network,
                      struct state_limits limits, struct state_cases *found);
void state_cases_free(struct state_cases *found);

/* The queue's case in the viewed state; NONE if it carries nothing there. */
int viewed_case(const struct state_cases *found, const struct state_view *view,
                const struct fault_set *state, int number, int queue);

#endif
