/* A class has one flow for each of its paths. Users count the paths from 1. */
#ifndef TOPOLOGY_CLASS_PATHS_H
#define TOPOLOGY_CLASS_PATHS_H

#include "topology/network.h"

static inline int class_path_count(const struct network *network, int traffic) {
    return class_first_flow(network, traffic + 1) - class_first_flow(network, traffic);
}

static inline int flow_path_number(const struct network *network, int flow) {
    return flow - class_first_flow(network, network->flows[flow].traffic) + 1;
}

#endif
