/* Parallel sweeps over outages: of loads by profile, which is quick, or of whole networks.
 * Visitors run on worker threads, with a quiet context where they record any failure. */
#ifndef TOPOLOGY_STATES_OUTAGE_SWEEP_H
#define TOPOLOGY_STATES_OUTAGE_SWEEP_H

#include "topology/states/outages.h"

struct outage_sweep {
    const struct network *intact;
    const struct outages *outages;
    const bool *chosen; /* for each outage; NULL for all */
    const char *task;   /* for progress */
    int threads;
    void *user;
};

typedef void outage_visitor(buftail_context *ctx, const struct network *network, int outage,
                            void *user);

/* Routes the model afresh under the outages first .. end - 1. */
bool sweep_networks(buftail_context *ctx, const struct outage_sweep *sweep, outage_visitor *visit,
                    int first, int end);

/* What one outage leaves on the queues. */
struct outage_loads {
    int outage;
    const struct network *intact;
    const struct class_profiles *profiles;
    /* For each queue. One that has not `moved` carries what it does in the intact network. */
    const struct queue_loads *queues;
    const bool *failed, *moved;
    const int *unroutable; /* classes, rising */
    int unroutable_count, rerouted_count;
    double unroutable_load;
    bool strands_traffic; /* as in topology/states/unroutable.h */
    /* One of these is NULL. Models that incremental routing does not suit are routed in full. */
    struct rerouting *rerouting;
    const struct network *network;
};

typedef void loads_visitor(buftail_context *ctx, const struct outage_loads *loads, void *user);

bool sweep_loads(buftail_context *ctx, const struct outage_sweep *sweep,
                 const struct class_profiles *profiles, loads_visitor *visit);

/* The same flows add up to slightly different sums in another order, so loads and utilisations are
 * compared by their first 40 bits. */
double without_noise(double load);

#endif
