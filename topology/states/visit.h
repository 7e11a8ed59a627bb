/* Parallel visits to the states of a list: to their whole networks, or to their loads by profile,
 * which is far quicker. The intact state comes first and alone. The others come on worker threads,
 * with a quiet context where visitors record any failure. */
#ifndef TOPOLOGY_STATES_VISIT_H
#define TOPOLOGY_STATES_VISIT_H

#include "topology/states/states.h"

struct state_visit {
    const struct state_list *states;
    const bool *chosen; /* for each state; NULL for all */
    const char *task;   /* for progress */
    int threads;
    void *user;
    int first, end; /* only these states, unless `end` is 0 */
};

/* The visitor may use `threads` threads. */
typedef void network_visitor(buftail_context *ctx, const struct network *network, int state,
                             int threads, void *user);

bool visit_networks(buftail_context *ctx, const struct state_visit *visit,
                    network_visitor *visitor);

/* What one state leaves on the queues. */
struct state_loads {
    int state;
    const struct network *intact;
    const struct class_profiles *profiles;

    /* For each queue. One that has not `moved` carries what it does in the intact network. In the
     * intact state, all have moved. */
    const struct queue_loads *queues;
    const bool *failed, *moved;

    const int *unroutable; /* classes, rising */
    int unroutable_count, rerouted_count;
    double unroutable_load;
    bool strands_traffic; /* as in unroutable.h */

    /* One of these is NULL. States that incremental routing does not suit are routed in full. */
    struct rerouting *rerouting;
    const struct network *network;
};

typedef void loads_visitor(buftail_context *ctx, const struct state_loads *loads, void *user);

bool visit_loads(buftail_context *ctx, const struct state_visit *visit, enum profile_detail detail,
                 loads_visitor *visitor);

bool reroutes_incrementally(const buftail_model *model, const struct class_profiles *profiles);

/* The same flows add up to slightly different sums in another order, so loads and utilisations are
 * compared by their first 40 bits. */
double without_noise(double load);

#endif
