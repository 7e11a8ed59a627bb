#include "studies/failures.h"

#include <stdlib.h>

static bool choose_outages(buftail_context *ctx, struct failures *failures) {
    const struct failures_request *request = &failures->request;
    struct state_list *states = &failures->sweep.states;
    struct outages *outages = &states->outages;
    if (!list_states(ctx, failures->network, request->of_nodes ? NODE_FAILURES : LINK_FAILURES,
                     states))
        return false;
    if (outages->count == 0)
        return fail_at(ctx, (struct origin){.file = failures->network->model->path},
                       "the network has no link to take out; use --nodes to take out its nodes");
    failures->whole_count = outages->count;
    outages->count = 0;
    for (int i = 0; i < failures->whole_count; i++)
        if (i % request->shard_count == request->shard - 1)
            outages->items[outages->count++] = outages->items[i];
    return list_outage_states(ctx, states);
}

struct failures *failures_run(buftail_context *ctx, const buftail_model *model,
                              const struct failures_request *request) {
    struct failures *failures = allocate(ctx, 1, sizeof *failures);
    if (!failures)
        return NULL;
    struct failure_sweep *sweep = &failures->sweep;
    failures->request = *request;
    sweep->request = request->evaluation;
    sweep->by_likelihood = request->by_likelihood;
    sweep->by_queue = !request->scenarios_only;
    failures->network = network_build(ctx, model, 0);
    if (!failures->network || !choose_outages(ctx, failures) || !sweep_failures(ctx, sweep)) {
        failures_free(failures);
        return NULL;
    }
    if (sweep->stranding_count > 0)
        warn_user(ctx, "%d of %d failures cut traffic off", sweep->stranding_count,
                  sweep->states.outages.count);
    warn_of_failed_gates(ctx, &sweep->gates);
    return failures;
}

void failures_free(struct failures *failures) {
    if (!failures)
        return;
    failure_sweep_free(&failures->sweep);
    network_free(failures->network);
    free(failures);
}
