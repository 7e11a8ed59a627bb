#include "studies/explain/explain.h"

#include "evaluate/utilisation.h"

#include <stdlib.h>

static struct explanation *explain_given_sessions(buftail_context *ctx,
                                                  struct explained_network *explained,
                                                  struct explain_request request) {
    struct session_list *given = &explained->given;
    for (size_t i = 0; i < request.session_list_count; i++)
        if (!read_session_list(ctx, explained->network, request.sessions[i], given))
            return NULL;
    warn_of_mixed_units(ctx, explained->network);
    return explanation_new(ctx, explained->network, given->items, given->count);
}

static struct explanation *explain_overload(buftail_context *ctx,
                                            struct explained_network *explained,
                                            struct analysis_request search) {
    bool *wanted = allocate(ctx, (size_t)explained->network->queue_count, sizeof *wanted);
    if (!wanted)
        return NULL;
    wanted[explained->queue] = true;
    search.wanted = wanted;
    explained->analysis = analysis_run(ctx, explained->network, search);
    free(wanted);
    if (!explained->analysis ||
        !replay_release(ctx, explained->analysis, explained->queue, &explained->replay))
        return NULL;
    const struct overload *overload = &explained->analysis->queues[explained->queue].overload;
    return explanation_new(ctx, explained->network, overload->sessions, overload->session_count);
}

struct explained_network *explain_run(buftail_context *ctx, const buftail_model *model,
                                      struct explain_request request) {
    struct explained_network *explained = allocate(ctx, 1, sizeof *explained);
    if (!explained)
        return NULL;
    explained->network = model_check_sessions(ctx, model) ? network_build(ctx, model, 0) : NULL;
    explained->queue = NONE;
    if (explained->network && request.queue)
        explained->queue = network_find_queue(ctx, explained->network, request.queue);
    if (explained->network && keep_going(ctx))
        explained->explanation = request.session_list_count > 0
                                     ? explain_given_sessions(ctx, explained, request)
                                     : explain_overload(ctx, explained, request.search);
    if (explained->explanation)
        return explained;
    explain_free(explained);
    return NULL;
}

void explain_free(struct explained_network *explained) {
    if (!explained)
        return;
    explanation_free(explained->explanation);
    free(explained->given.items);
    replay_free(&explained->replay);
    analysis_free(explained->analysis);
    network_free(explained->network);
    free(explained);
}
