/* Each queue's offered load over time, from the flows of a routed network. */
#ifndef BUFTAIL_TOPOLOGY_TIME_QUEUE_SERIES_H
#define BUFTAIL_TOPOLOGY_TIME_QUEUE_SERIES_H

#include "topology/loads/profiles.h"
#include "topology/network.h"

/* The queue carries `factor` times these rates. */
struct series_term {
    const struct load_series *series;
    double factor;
};

/* The classes of one profile at a queue, either those that vary or those that are steady. */
struct queue_profile {
    int profile;
    bool varies;
    double load; /* in the busiest hour */
    int traffic; /* the class with the most load there */
    int class_count;
    double most_load;
};

struct queue_series {
    struct series_term *terms;
    struct queue_profile *profiles;
    int term_count, profile_count;
    size_t term_room, profile_room;
    double busy, steady; /* the load that varies, in the busiest hour; and the rest */
    /* The share of each demand that comes this way, averaged by load. It is below 1 where sessions
     * are hashed over paths or members, and a reading then says less of this queue. */
    double hashed_share;
    int last_class;
    double last_load;    /* while that is summed */
    bool is_fed;         /* by another queue */
    bool lacks_sessions; /* a class does not say what it is made of */
};

struct network_series {
    struct arena arena;
    const struct network *network;
    struct class_profiles profiles; /* by law */
    struct queue_series *queues;
};

/* Free them even if this fails. */
bool network_series_find(buftail_context *ctx, const struct network *network,
                         struct network_series *series);
void network_series_free(struct network_series *series);

/* The load that varies, for each slot. A slot is a gap, or NAN, unless the demands that have
 * readings then make up nine tenths of the queue's mean load. The others count with their means. */
void sum_queue_series(const struct network *network, const struct queue_series *series,
                      float *loads);

/* A gap in the class's series counts with its mean. */
double class_load_in_slot(const struct traffic_class *traffic, int slot);
double class_mean_load(const struct traffic_class *traffic);
double queue_mean_load(const struct network *network, int queue);

#endif
