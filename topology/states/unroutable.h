/* The traffic that failures leave without a path. */
#ifndef TOPOLOGY_STATES_UNROUTABLE_H
#define TOPOLOGY_STATES_UNROUTABLE_H

#include "topology/network.h"

/* Whether a class is without a path for another reason than a failed source or target. */
bool strands_traffic(const struct network *network);
double unroutable_load(const struct network *network);

#endif
