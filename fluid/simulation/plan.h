/* What all replications of a simulation share, and none changes. */
#ifndef FLUID_SIMULATION_PLAN_H
#define FLUID_SIMULATION_PLAN_H

#include "fluid/simulation/levels.h"
#include "fluid/simulation/streams.h"
#include "sources/pattern.h"

/* One level of priority at one queue. */
struct port {
    double fixed_load, elastic_load;
};

static inline double port_load(const struct port *port) {
    return port->fixed_load + port->elastic_load;
}

struct plan {
    struct arena arena;
    const struct network *network; /* borrowed */
    struct level_list priorities;  /* at least one */
    struct port *ports;
    bool is_plain; /* FIFO queues and fixed rates */
    struct streams streams;
    struct pattern *patterns; /* for each class that has a load */
    struct levels *levels;    /* for each queue */
    uint64_t seed;
    int replications;
    double step;
    double time_scale; /* the longest mean session, On period, regulated cycle or burst service */
    int64_t warm_up_steps, measured_steps; /* in each replication */
    int block_steps;                       /* traffic is drawn this far ahead */
    int parcels;                           /* a power of two */
};

/* Fills a zeroed plan, whose arena the caller frees in any case. Refuses a run that could not end
 * or fit in memory, and warns of one that is long, short or coarse. */
bool plan_simulation(buftail_context *ctx, const struct network *network,
                     const struct simulation_request *request, struct plan *plan);

static inline int port_of(const struct plan *plan, int place, int queue) {
    return place * plan->network->queue_count + queue;
}

static inline const struct pattern *flow_pattern(const struct plan *plan, int flow) {
    return &plan->patterns[plan->network->flows[flow].traffic];
}

#endif
