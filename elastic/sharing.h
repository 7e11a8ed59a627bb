/* How often the queues of a network hold sessions back, and how fast each elastic class's transfers
 * are (docs/tcp.md). */
#ifndef ELASTIC_SHARING_H
#define ELASTIC_SHARING_H

#include "risk/figure.h"
#include "sources/throughput.h"
#include "topology/network.h"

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
