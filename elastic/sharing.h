/* How often the queues of a network hold sessions back, and how fast each elastic class's transfers
 * are (docs/tcp.md). */
#ifndef ELASTIC_SHARING_H
#define ELASTIC_SHARING_H

#include "risk/figure.h"
#include "topology/network.h"

/* A class's bits over its sessions' time. All are 0 if it has none. */
struct throughput {
    double rate, low, high;
    bool is_unstable; /* a queue on its way is offered its capacity or more */
    unsigned doubts;
};

static inline bool has_throughput(const struct throughput *throughput) {
    return throughput->rate > 0 || throughput->is_unstable;
}

struct congestion {
    bool has_elastic, has_fixed; /* load */
    struct figure share;         /* of time; only where it has elastic load */
};

struct sharing_request {
    struct sampling_request sampling;
    const bool *wanted;             /* for each queue; NULL for all */
    struct congestion *queues;      /* filled at the wanted ones */
    struct throughput *throughputs; /* filled for each elastic class that has a path; or NULL */
};

bool study_sharing(buftail_context *ctx, const struct network *network,
                   const struct sharing_request *request);

#endif
