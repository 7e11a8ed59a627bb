#include "topology/states/outage_sweep.h"

#include "support/parallel.h"

#include <math.h>
#include <stdlib.h>

/* With more profiles than this, keeping their lists in order costs more than routing afresh. */
enum { MOST_PROFILES = 5000 };

enum { LOAD_BITS = 40 };

double without_noise(double load) {
    int power;
    double fraction = frexp(load, &power);
    return ldexp(round(ldexp(fraction, LOAD_BITS)), power - LOAD_BITS);
}

static struct parallel_loop loop_of(const struct outage_sweep *sweep, int first, int end) {
    return (struct parallel_loop){.first = first,
                                  .end = end,
                                  .threads = sweep->threads,
                                  .task = sweep->task,
                                  .total = sweep->outages->count};
}

struct network_sweep {
    const struct outage_sweep *sweep;
    outage_visitor *visit;
    buftail_context quiet;
};

static void visit_network(buftail_context *ctx, void *user, int outage, int worker) {
    struct network_sweep *state = user;
    const struct outage_sweep *sweep = state->sweep;
    (void)ctx;
    (void)worker;
    if (sweep->chosen && !sweep->chosen[outage])
        return;
    struct network *network =
        route_outage(&state->quiet, sweep->intact->model, &sweep->outages->items[outage]);
    if (network)
        state->visit(&state->quiet, network, outage, sweep->user);
    network_free(network);
}

bool sweep_networks(buftail_context *ctx, const struct outage_sweep *sweep, outage_visitor *visit,
                    int first, int end) {
    struct network_sweep state = {.sweep = sweep, .visit = visit};
    context_init_quiet(&state.quiet, ctx);
    struct parallel_loop loop = loop_of(sweep, first, end);
    loop.run = visit_network;
    loop.user = &state;
    return parallel_for(ctx, loop);
}

struct load_sweep {
    const struct outage_sweep *sweep;
    const struct class_profiles *profiles;
    loads_visitor *visit;
    buftail_context quiet;
    struct base_routing *base;     /* NULL where every outage is routed in full */
    struct rerouting **reroutings; /* for each worker, once it has begun */
};

static void sum_unroutable(const struct outage *outage, struct outage_loads *loads) {
    const buftail_model *model = loads->intact->model;
    for (int i = 0; i < loads->unroutable_count; i++) {
        const struct traffic_class *lost = &model->classes[loads->unroutable[i]];
        loads->unroutable_load += lost->load;
        loads->strands_traffic |= lost->source != outage->node && lost->target != outage->node;
    }
}

/* `loads` comes with its arrays of flags, which this fills. */
static void visit_in_full(struct load_sweep *state, struct outage_loads loads, bool *failed,
                          bool *moved) {
    const struct outage *outage = &state->sweep->outages->items[loads.outage];
    struct network *network = route_outage(&state->quiet, loads.intact->model, outage);
    struct queue_loads *queues =
        network ? queue_loads_of_network(&state->quiet, network, state->profiles) : NULL;
    if (queues) {
        for (int q = 0; q < network->queue_count; q++) {
            failed[q] = network->queues[q].failed;
            moved[q] = true;
        }
        loads.network = network;
        loads.queues = queues;
        loads.unroutable = network->unroutable;
        loads.unroutable_count = network->unroutable_count;
        loads.rerouted_count = network->rerouted_count;
        sum_unroutable(outage, &loads);
        state->visit(&state->quiet, &loads, state->sweep->user);
    }
    queue_loads_free(queues, loads.intact->queue_count);
    free(queues);
    network_free(network);
}

static void visit_rerouted(struct load_sweep *state, struct outage_loads loads, bool *failed,
                           bool *moved) {
    int queue_count = loads.intact->queue_count;
    struct queue_loads *queues = allocate(&state->quiet, (size_t)queue_count, sizeof *queues);
    if (!queues)
        return;
    for (int q = 0; q < queue_count; q++) {
        queues[q] = *rerouting_loads(loads.rerouting, q);
        failed[q] = rerouting_queue_failed(loads.rerouting, q);
    }
    const int *list;
    for (int i = rerouting_moved(loads.rerouting, &list) - 1; i >= 0; i--)
        moved[list[i]] = true;
    loads.queues = queues;
    loads.unroutable_count = rerouting_unroutable(loads.rerouting, &loads.unroutable);
    loads.rerouted_count = rerouting_rerouted_count(loads.rerouting);
    sum_unroutable(&state->sweep->outages->items[loads.outage], &loads);
    state->visit(&state->quiet, &loads, state->sweep->user);
    free(queues);
}

/* NULL where the outage is to be routed in full, which also words the error for a missing capacity.
 */
static struct rerouting *reroute(struct load_sweep *state, int outage, int worker) {
    struct rerouting **own = &state->reroutings[worker];
    if (state->base && !*own)
        *own = rerouting_new(&state->quiet, state->base);
    if (!*own)
        return NULL;
    rerouting_reset(*own);
    rerouting_fail_outage(*own, state->sweep->intact->model, &state->sweep->outages->items[outage]);
    return rerouting_apply(*own) && !rerouting_lacks_capacity(*own) ? *own : NULL;
}

static void visit_loads(buftail_context *ctx, void *user, int outage, int worker) {
    struct load_sweep *state = user;
    const struct outage_sweep *sweep = state->sweep;
    if (sweep->chosen && !sweep->chosen[outage])
        return;
    int queue_count = sweep->intact->queue_count;
    bool *flags = allocate(ctx, 2 * (size_t)queue_count, sizeof *flags);
    if (!flags)
        return;
    struct outage_loads loads = {.outage = outage,
                                 .intact = sweep->intact,
                                 .profiles = state->profiles,
                                 .failed = flags,
                                 .moved = flags + queue_count,
                                 .rerouting = reroute(state, outage, worker)};
    if (keep_going(ctx))
        (loads.rerouting ? visit_rerouted : visit_in_full)(state, loads, flags,
                                                           flags + queue_count);
    free(flags);
}

bool sweep_loads(buftail_context *ctx, const struct outage_sweep *sweep,
                 const struct class_profiles *profiles, loads_visitor *visit) {
    struct load_sweep state = {.sweep = sweep, .profiles = profiles, .visit = visit};
    int workers = sweep->threads > 1 ? sweep->threads : 1;
    context_init_quiet(&state.quiet, ctx);
    state.reroutings = allocate(ctx, (size_t)workers, sizeof *state.reroutings);
    if (!state.reroutings)
        return false;
    if (profiles->count <= MOST_PROFILES && rerouting_suits(sweep->intact->model))
        state.base = base_routing_new(ctx, sweep->intact, profiles);
    struct parallel_loop loop = loop_of(sweep, 0, sweep->outages->count);
    loop.run = visit_loads;
    loop.user = &state;
    bool done = keep_going(ctx) && parallel_for(ctx, loop);
    for (int w = 0; w < workers; w++)
        rerouting_free(state.reroutings[w]);
    free(state.reroutings);
    base_routing_free(state.base);
    return done;
}
