/* The share of time that each pair of nodes is cut off or congested, and what causes it
 * (docs/availability.md). */
#ifndef BUFTAIL_EVALUATE_STATES_AVAILABILITY_H
#define BUFTAIL_EVALUATE_STATES_AVAILABILITY_H

#include "evaluate/gate.h"
#include "evaluate/states/weighted.h"

struct pair_availability {
    int source, target;
    double weight; /* in the harm: its share of the load, or without traffic of the pairs */
    struct figure cut_off, unavailable;
};

/* Harm is the weighted mean of the pairs' unavailability. */
struct harmful_state {
    struct fault_set set;
    int number;
    double harm, cut_off; /* while the state lasts: in all, and from pairs without a path */
};

struct harmful_component {
    const struct outage *outage;
    double probability; /* that it is down */
    double share;       /* of the harm, that would go if it never failed */
};

enum { MOST_HARMFUL_STATES = 100 };

/* For connectivity alone, which has a table of all pairs of nodes. */
enum { MOST_CONNECTED_NODES = 1500 };

/* A zeroed one may be freed. */
struct availability {
    struct arena arena;
    const struct network *network; /* borrowed */
    struct state_cases found;
    struct weighted_overflow weighted; /* empty for connectivity alone */
    int *ranking, ranked_count;        /* the queues that work, worst first */
    struct pair_availability *pairs;   /* worst first */
    int pair_count;
    struct figure mean_cut_off, mean_unavailable; /* over the pairs, by their weights */
    struct harmful_state *states;                 /* by harm times probability */
    int state_count;
    struct harmful_component *components; /* those with a rate, by their share */
    int component_count;
};

/* Congestion counts if there is traffic and the request needs overflow.
 * The pairs are those of the classes, or without traffic all that would have a path if nothing had
 * failed, also in the model. */
bool find_availability(buftail_context *ctx, const struct network *network,
                       const struct evaluation_request *request, struct availability *availability);
void availability_free(struct availability *availability);

static inline double state_share(const struct availability *availability,
                                 const struct harmful_state *state) {
    return fmin(1, state->harm * state->set.probability / availability->mean_unavailable.value);
}

/* On the pair that is nearest to failing. */
struct gate judge_pairs(const struct availability *availability, double min_availability);

#endif
