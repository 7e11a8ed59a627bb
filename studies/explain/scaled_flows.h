/* The network while a set of long sessions J is on: the fixed point, class by class. */
#ifndef STUDIES_EXPLAIN_SCALED_FLOWS_H
#define STUDIES_EXPLAIN_SCALED_FLOWS_H

#include "fixedpoint/fixed_point.h"

/* A network with more visits than this has only those of its long sessions listed. */
enum { MOST_VISITS = 200000 };

/* A flow as it enters a queue. */
struct flow_visit {
    int queue, flow;
    int64_t count;     /* J_n */
    double rate, load; /* r_m^{n,J} and rho_m^{n,J} */
    double input;      /* its part of A_m */
};

struct explanation {
    const struct network *network;        /* borrowed */
    const struct long_sessions *sessions; /* borrowed */
    int session_count;
    double cost; /* the sum of J_n beta_n */
    struct fixed_point *point;
    struct flow_visit *visits; /* by queue; there the long sessions first, then by falling input */
    size_t visit_count, visit_room;
    bool complete; /* every flow's visits are listed */
};

struct explanation *explanation_new(buftail_context *ctx, const struct network *network,
                                    const struct long_sessions *sessions, int session_count);
void explanation_free(struct explanation *explanation);

static inline bool is_overloaded(const struct explanation *explanation, int queue) {
    return overloads(fixed_point_input(explanation->point, queue),
                     explanation->network->queues[queue].capacity);
}

#endif
