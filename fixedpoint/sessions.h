/* Long sessions: the vector J, and what one of them adds and costs. */
#ifndef FIXEDPOINT_SESSIONS_H
#define FIXEDPOINT_SESSIONS_H

#include "topology/network.h"

#include <math.h>

/* Rates within this relative distance count as equal, so that 0.7 + 3 x 0.1 ties with 1. It is
 * a thousand times the fixed point's residual, so that no verdict rests on that error. */
#define TIE_TOLERANCE 1e-9

/* The most long sessions of one flow; a double counts exactly up to here. */
#define MOST_SESSIONS 9e15

/* J_n = count for one flow n. A list of these, with no flow twice, is a vector J. */
struct long_sessions {
    int flow;
    int64_t count;
};

/* An input above this overloads a queue, and one from tie_threshold on at least fills it. */
static inline double overload_threshold(double capacity) { return capacity * (1 + TIE_TOLERANCE); }
static inline double tie_threshold(double capacity) { return capacity * (1 - TIE_TOLERANCE); }

static inline bool overloads(double input, double capacity) {
    return input > overload_threshold(capacity);
}

static inline bool reaches(double input, double capacity) {
    return input >= tie_threshold(capacity);
}

/* What one long session adds to the mean: r, or r - rho/N for an On-Off source. */
static inline double class_excess_rate(const struct traffic_class *traffic) {
    return traffic->model == TRAFFIC_ONOFF
               ? traffic->rate - traffic->load / (double)traffic->sources
               : traffic->rate;
}

static inline bool flow_is_heavy(const struct network *network, int flow) {
    const struct traffic_class *traffic = flow_class(network, flow);
    return (traffic->model == TRAFFIC_SESSIONS || traffic->model == TRAFFIC_ONOFF) &&
           isfinite(traffic->beta) && network->flows[flow].load > 0 &&
           class_excess_rate(traffic) > 0;
}

/* The largest J_n: an On-Off flow's sources, and INFINITY for Poisson sessions. */
static inline double flow_session_limit(const struct network *network, int flow) {
    return flow_class(network, flow)->model == TRAFFIC_ONOFF ? (double)network->flows[flow].sources
                                                             : INFINITY;
}

/* The flow's visit to a queue, or NONE. */
static inline int flow_stage_at(const struct network *network, int flow, int queue) {
    int stage = network->flows[flow].last_stage;
    while (stage != NONE && network->stages[stage].queue != queue)
        stage = network->stages[stage].parent;
    return stage;
}

static inline double sessions_rate(const struct network *network, struct long_sessions sessions) {
    return (double)sessions.count * class_excess_rate(flow_class(network, sessions.flow));
}

#endif
