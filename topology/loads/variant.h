/* A routed network with other loads, sessions, capacities or buffers, which keeps its routes. So a
 * network is set up once and can then be evaluated any number of times. */
#ifndef TOPOLOGY_LOADS_VARIANT_H
#define TOPOLOGY_LOADS_VARIANT_H

#include "topology/network.h"

/* It shares all that it does not change with the original. It points into itself, so it must not be
 * copied. A zeroed one may be freed. */
struct network_variant {
    struct arena arena;
    const struct network *original;
    struct network network; /* its queues may be changed */
    buftail_model model;
};

bool variant_begin(buftail_context *ctx, const struct network *original,
                   struct network_variant *variant);
void variant_free(struct network_variant *variant);

/* The variant's own classes, to be changed. NULL on failure. */
struct traffic_class *variant_classes(buftail_context *ctx, struct network_variant *variant);

/* After a change to the classes' loads. A class without load in the original stays without. */
bool variant_spread_loads(buftail_context *ctx, struct network_variant *variant);

/* After the variant has been given flows of its own: the loads of its stages and queues. */
bool variant_sum_flows(buftail_context *ctx, struct network_variant *variant);

/* The load nearest to this one that the class can carry, as its sources have a peak. */
double feasible_load(const struct traffic_class *traffic, double load);

/* All of the above, for one load for each class. */
bool variant_with_loads(buftail_context *ctx, const struct network *original,
                        const double *class_loads, struct network_variant *variant);

/* The network as a level of priority meets it: classes at later levels have no load. */
bool variant_up_to_level(buftail_context *ctx, const struct network *network, int level,
                         struct network_variant *variant);

/* A class with a count of sources can come only this close to their peak. */
#define NEARLY_ALWAYS_ON 0.999

#endif
