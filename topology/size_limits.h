/* The largest input that is accepted. For scale, the largest network of the Topology Zoo has 754
 * nodes, 899 links and 1.4 million equal-cost paths. */
#ifndef TOPOLOGY_SIZE_LIMITS_H
#define TOPOLOGY_SIZE_LIMITS_H

#include "support/context.h"

enum {
    MOST_NETWORK_MEBIBYTES = 1024,
    MOST_KEYS = 10000,
    MOST_VALUES = 40000000,
    MOST_VALUE_BYTES = 10000000,
    MOST_NAME_BYTES = 1000,
    MOST_NODES = 200000,
    MOST_LINKS = 1000000,
    MOST_PROFILES = 10000,
    MOST_CLASSES = 5000000,
    MOST_PATHS = 20000000,
    MOST_HOPS = 40000000 /* counting once a start that routes share */
};

static inline bool fail_too_many(buftail_context *ctx, struct origin where, int limit,
                                 const char *things) {
    return fail_at(ctx, where,
                   "more than %d %s, which is the limit; merge some, or analyse the network in "
                   "parts",
                   limit, things);
}

#endif
