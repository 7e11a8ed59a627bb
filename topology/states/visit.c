#include "topology/states/visit.h"

#include "support/parallel.h"
#include "topology/loads/variant.h"

#include <math.h>
#include <stdlib.h>

/* With more profiles than this, keeping their lists in order costs more than routing afresh. */
enum { MOST_INCREMENTAL_PROFILES = 5000 };
enum { LOAD_BITS = 40 };

double without_noise(double load) {
    int power;
    double fraction = frexp(load, &power);
    return ldexp(round(ldexp(fraction, LOAD_BITS)), power - LOAD_BITS);
}

bool reroutes_incrementally(const buftail_model *model, const struct class_profiles *profiles) {
    return profiles->count <= MOST_INCREMENTAL_PROFILES && rerouting_suits(model);
}

struct visiting {
    const struct state_visit *visit;
    network_visitor *network_visitor;
    loads_visitor *loads_visitor;
    buftail_context quiet;
    struct class_profiles profiles;
    struct base_routing *base;     /* NULL where every outage is routed in full */
    struct rerouting **reroutings; /* for each worker, once it has begun */
};

static bool is_chosen(const struct state_visit *visit, int state) {
    return state >= visit->first && (!visit->chosen || visit->chosen[state]);
}

static bool visit_others(buftail_context *ctx, struct visiting *visiting,
                         void (*run)(buftail_context *, void *, int, int)) {
    const struct state_visit *visit = visiting->visit;
    int count = visit->states->count;
    return keep_going(ctx) &&
           parallel_for(ctx,
                        (struct parallel_loop){.first = visit->first > 0 ? visit->first - 1 : 0,
                                               .end = (visit->end ? visit->end : count) - 1,
                                               .threads = visit->threads,
                                               .run = run,
                                               .user = visiting,
                                               .task = visit->task,
                                               .total = count - 1});
}

/* Routes the model afresh only if something has failed. */
static void with_network(buftail_context *ctx, const struct state_list *states, int state,
                         int threads, network_visitor *visitor, void *user) {
    const struct network_state *item = &states->items[state];
    struct network *routed =
        item->outage ? route_outage(ctx, states->intact->model, item->outage) : NULL;
    const struct network *network = item->outage ? routed : states->intact;
    struct network_variant variant = {0};
    if (network && item->class_loads)
        network =
            variant_with_loads(ctx, network, item->class_loads, &variant) ? &variant.network : NULL;
    if (network)
        visitor(ctx, network, state, threads, user);
    variant_free(&variant);
    network_free(routed);
}

static void visit_other_network(buftail_context *ctx, void *user, int item, int worker) {
    struct visiting *visiting = user;
    (void)ctx;
    (void)worker;
    if (is_chosen(visiting->visit, item + 1))
        with_network(&visiting->quiet, visiting->visit->states, item + 1, 1,
                     visiting->network_visitor, visiting->visit->user);
}

bool visit_networks(buftail_context *ctx, const struct state_visit *visit,
                    network_visitor *visitor) {
    struct visiting visiting = {.visit = visit, .network_visitor = visitor};
    context_init_quiet(&visiting.quiet, ctx);
    if (is_chosen(visit, INTACT))
        with_network(ctx, visit->states, INTACT, visit->threads, visitor, visit->user);
    return visit_others(ctx, &visiting, visit_other_network);
}

/* `flags` holds `failed` and then `moved`. */
static void hand_over(buftail_context *ctx, const struct visiting *visiting,
                      struct state_loads loads, const bool *flags) {
    const struct state_list *states = visiting->visit->states;
    const struct outage *outage = states->items[loads.state].outage;
    loads.intact = states->intact;
    loads.profiles = &visiting->profiles;
    loads.failed = flags;
    loads.moved = flags + states->intact->queue_count;
    for (int i = 0; i < loads.unroutable_count; i++) {
        const struct traffic_class *lost = &states->intact->model->classes[loads.unroutable[i]];
        loads.unroutable_load += lost->load;
        loads.strands_traffic |=
            outage && lost->source != outage->node && lost->target != outage->node;
    }
    visiting->loads_visitor(ctx, &loads, visiting->visit->user);
}

static void sum_network_loads(buftail_context *ctx, const struct network *network, int state,
                              int threads, void *user) {
    const struct visiting *visiting = user;
    int count = network->queue_count;
    (void)threads;
    struct queue_loads *queues = queue_loads_of_network(ctx, network, &visiting->profiles);
    bool *flags = queues ? allocate(ctx, 2 * (size_t)count, sizeof *flags) : NULL;
    for (int q = 0; flags && q < count; q++) {
        flags[q] = network->queues[q].failed;
        flags[count + q] = true;
    }
    if (flags)
        hand_over(ctx, visiting,
                  (struct state_loads){.state = state,
                                       .queues = queues,
                                       .unroutable = network->unroutable,
                                       .unroutable_count = network->unroutable_count,
                                       .rerouted_count = network->rerouted_count,
                                       .network = network},
                  flags);
    free(flags);
    queue_loads_free(queues, count);
    free(queues);
}

static void visit_rerouted(struct visiting *visiting, int state, struct rerouting *rerouting) {
    int count = visiting->visit->states->intact->queue_count;
    struct queue_loads *queues = allocate(&visiting->quiet, (size_t)count, sizeof *queues);
    bool *flags = queues ? allocate(&visiting->quiet, 2 * (size_t)count, sizeof *flags) : NULL;
    if (flags) {
        for (int q = 0; q < count; q++) {
            queues[q] = *rerouting_loads(rerouting, q);
            flags[q] = rerouting_queue_failed(rerouting, q);
        }
        const int *moved;
        for (int i = rerouting_moved(rerouting, &moved) - 1; i >= 0; i--)
            flags[count + moved[i]] = true;
        struct state_loads loads = {.state = state,
                                    .queues = queues,
                                    .rerouted_count = rerouting_rerouted_count(rerouting),
                                    .rerouting = rerouting};
        loads.unroutable_count = rerouting_unroutable(rerouting, &loads.unroutable);
        hand_over(&visiting->quiet, visiting, loads, flags);
    }
    free(flags);
    free(queues);
}

/* NULL where the state is to be routed in full, which also words the error for a missing capacity.
 */
static struct rerouting *reroute(struct visiting *visiting, int state, int worker) {
    const struct state_list *states = visiting->visit->states;
    struct rerouting **own = &visiting->reroutings[worker];
    if (visiting->base && !*own)
        *own = rerouting_new(&visiting->quiet, visiting->base);
    if (!*own || !states->items[state].outage || states->items[state].class_loads)
        return NULL;
    rerouting_reset(*own);
    rerouting_fail_outage(*own, states->intact->model, states->items[state].outage);
    return rerouting_apply(*own) && !rerouting_lacks_capacity(*own) ? *own : NULL;
}

static void visit_other_loads(buftail_context *ctx, void *user, int item, int worker) {
    struct visiting *visiting = user;
    if (!is_chosen(visiting->visit, item + 1))
        return;
    struct rerouting *rerouting = reroute(visiting, item + 1, worker);
    if (rerouting)
        visit_rerouted(visiting, item + 1, rerouting);
    else if (keep_going(ctx))
        with_network(&visiting->quiet, visiting->visit->states, item + 1, 1, sum_network_loads,
                     visiting);
}

bool visit_loads(buftail_context *ctx, const struct state_visit *visit, enum profile_detail detail,
                 loads_visitor *visitor) {
    const struct network *intact = visit->states->intact;
    struct visiting visiting = {.visit = visit, .loads_visitor = visitor};
    struct arena arena = {0};
    int workers = visit->threads > 1 ? visit->threads : 1;
    context_init_quiet(&visiting.quiet, ctx);
    if (ARENA_ARRAY(ctx, &arena, visiting.reroutings, workers) &&
        class_profiles_build(ctx, &arena, intact->model, detail, &visiting.profiles)) {
        if (is_chosen(visit, INTACT))
            with_network(ctx, visit->states, INTACT, 1, sum_network_loads, &visiting);
        if (visit->states->outages.count > 0 &&
            reroutes_incrementally(intact->model, &visiting.profiles))
            visiting.base = base_routing_new(ctx, intact, &visiting.profiles);
        visit_others(ctx, &visiting, visit_other_loads);
        for (int w = 0; w < workers; w++)
            rerouting_free(visiting.reroutings[w]);
    }
    base_routing_free(visiting.base);
    arena_free(&arena);
    return keep_going(ctx);
}
