#include "evaluate/states/throughput_sweep.h"

#include "topology/states/visit.h"

struct throughput_sweep {
    struct evaluation_request request; /* wants no queue, so nothing is sampled */
    struct slowest_class *of_state;
};

static void study_state(buftail_context *ctx, const struct network *network, int state, int threads,
                        void *user) {
    const struct throughput_sweep *sweep = user;
    struct evaluation_request request = sweep->request;
    struct evaluation evaluation = {.network = network};
    request.search.threads = request.sampling.threads = threads;
    if (evaluate(ctx, &request, &evaluation))
        find_slowest_class(ctx, &request.measure, &evaluation, &sweep->of_state[state]);
    evaluation_free(&evaluation);
}

bool sweep_throughput(buftail_context *ctx, const struct state_list *states,
                      const struct evaluation_request *request, struct slowest_class *slowest,
                      int *state) {
    struct arena arena = {0};
    struct throughput_sweep sweep = {.request = *request};
    struct state_visit visit = {.states = states,
                                .task = "finding throughputs",
                                .threads = request->sampling.threads,
                                .user = &sweep};
    bool *none;
    bool done = ARENA_ARRAY(ctx, &arena, none, states->intact->queue_count) &&
                ARENA_ARRAY(ctx, &arena, sweep.of_state, states->count);
    sweep.request.search.wanted = none;
    sweep.request.measure.measure = BY_OVERFLOW;
    sweep.request.overflow_only = true;
    done = done && visit_networks(ctx, &visit, study_state);
    *state = INTACT;
    for (int s = 0; done && s < states->count; s++)
        if (is_slower(&sweep.of_state[s], &sweep.of_state[*state]))
            *state = s;
    if (done)
        *slowest = sweep.of_state[*state];
    arena_free(&arena);
    return done;
}
