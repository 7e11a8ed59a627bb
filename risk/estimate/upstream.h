/* Which other queues bear on an event enough to be replayed (docs/overflow.md, "The queues that are
 * replayed"). The rest pass their traffic on unchanged. */
#ifndef RISK_ESTIMATE_UPSTREAM_H
#define RISK_ESTIMATE_UPSTREAM_H

#include "risk/network_loads.h"
#include "risk/quick/scales.h"

enum { MOST_REPLAYED = 24 };

struct replayed_queue {
    int queue;
    double influence;   /* about the share by which it can change the probability */
    double log_release; /* about the share that its releases can add */
    double deviation;   /* of its input rate */
    double memory;      /* the age beyond which its past hardly counts */
    bool takes_bursts;
};

struct upstream {
    struct replayed_queue queues[MOST_REPLAYED]; /* the event's own comes first */
    int count;
    double left_out;    /* the influence of the others */
    double log_release; /* of all of them together, as a probability */
};

struct upstream_request {
    const struct network_loads *loads;
    const struct scales *scales;
    const int *required; /* queues to replay in any case, however long they remember */
    int required_count;
    double log_reference; /* the probability that influences are shares of */
    double tolerance;     /* the influence that may be left out, unless there are too many queues */
};

bool choose_upstream(buftail_context *ctx, struct quick_workspace *workspace,
                     const struct upstream_request *request, struct upstream *upstream);

#endif
