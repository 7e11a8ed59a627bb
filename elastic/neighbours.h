/* How much the other links on its sessions' paths lower a link's congestion.
 *
 * The formula of balanced.h holds for any law of Y, so Y is taken as what those links let through.
 * A neighbour whose wanted rate Y' exceeds its capacity C' has the weight w = (Y' - A') / (C' -
 * A'), and passes a + (x - a) / w of a part with the mean a that wants x. That keeps every mean,
 * and fills the neighbour exactly. The law is sampled, tilted towards the link's own congestion. */
#ifndef ELASTIC_NEIGHBOURS_H
#define ELASTIC_NEIGHBOURS_H

#include "elastic/balanced.h"

enum { MOST_NEIGHBOURS = 6 };

struct neighbour {
    struct link_traffic shared; /* the link's traffic that this neighbour limits */
    struct link_traffic rest;   /* the neighbour's other traffic, and its capacity */
    double total_weight;        /* of its own law */
    bool is_upstream;           /* of two links that fill as one, the first is the congested one */
};

struct neighbourhood {
    struct link_traffic local; /* the link's traffic that none of them limits, and its capacity */
    struct neighbour neighbours[MOST_NEIGHBOURS];
    int count;
};

/* The link's congestion over that of the link alone, and the half-width of its 95 % interval. */
struct relief {
    double ratio, error;
};

/* `alone` is the law of all the link's traffic, which must be stable. */
struct relief sample_relief(const struct neighbourhood *around, const struct link_law *alone,
                            uint64_t key, int samples);

#endif
