/* The sources of an On-Off or regulated class cannot split, so they are dealt among its paths. */
#ifndef TOPOLOGY_ROUTING_SOURCES_H
#define TOPOLOGY_ROUTING_SOURCES_H

#include "topology/model.h"

/* A path is due 1 / ways of the traffic, where `ways` is the product of the numbers of choices
 * along it. */
struct path_share {
    double ways;
    int64_t sources;
};

/* Largest remainder: each path gets the whole part of sources / ways, and the rest go one each to
 * the largest fractions. Ties go by the order of the paths, which follows node names. */
bool deal_sources(buftail_context *ctx, int64_t sources, struct path_share *shares, int count);

#endif
