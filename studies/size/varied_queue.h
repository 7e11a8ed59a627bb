/* One queue of a routed network, tried with another capacity, buffer, rate of sessions or load.
 * The routes and all other queues stay as they are. */
#ifndef STUDIES_SIZE_VARIED_QUEUE_H
#define STUDIES_SIZE_VARIED_QUEUE_H

#include "evaluate/states/weighted.h"
#include "risk/network_loads.h"

enum varied_quantity {
    VARY_CAPACITY,
    VARY_BUFFER_TIME, /* in seconds at the capacity */
    VARY_RATE_CAP,    /* of every class */
    VARY_LOAD_FACTOR  /* of every class */
};

/* One thread's. Zero the members from `varied` on, and end with varied_queue_free. */
struct varied_queue {
    const struct evaluation_request *target;
    const struct network_loads *loads;
    const struct state_cases *cases; /* NULL unless it is judged over all states */
    int queue;
    enum varied_quantity varied;
    struct quick_workspace workspace;
    /* The estimate over the target: in the last sample, and in the last that met the target. */
    double last_value, met_value;
};

void varied_queue_free(struct varied_queue *candidate);

/* Each is a target_ratio of threshold.h, whose `user` is the candidate. The estimate is that of the
 * queue on its own. */
double estimate_varied(buftail_context *ctx, void *user, double x);
double sample_varied(buftail_context *ctx, void *user, double x);

/* The queue's buffer in bits, which follows the capacity if it was given as a time. */
double buffer_at_capacity(const struct network *network, int queue, double capacity);

/* The traffic that a queue is offered, by profile. The caller frees `*classes`, also on failure. */
bool copy_queue_traffic(buftail_context *ctx, const struct network_loads *loads, int queue,
                        struct traffic_class **classes, struct multiplexer *mux);

#endif
