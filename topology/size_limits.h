/* The largest input that is accepted. For scale, the largest network of the Topology Zoo has 754
 * nodes, 899 links and 1.4 million equal-cost paths. */
#ifndef TOPOLOGY_SIZE_LIMITS_H
#define TOPOLOGY_SIZE_LIMITS_H

enum {
    MOST_NODES = 200000,
    MOST_LINKS = 1000000,
    MOST_CLASSES = 5000000,
    MOST_PATHS = 20000000,
    MOST_HOPS = 40000000 /* counting once a start that routes share */
};

#endif
