#include "evaluate/exponents/overload_trace.h"

bool replay_release(buftail_context *ctx, const struct analysis *analysis, int queue,
                    struct replay *replay) {
    const struct release *release = &analysis->queues[queue].release;
    struct replay_request request = {.schedule = &release->schedule,
                                     .queue = queue,
                                     .via = release->via,
                                     .effort = fmax(1, analysis->effort)};
    *replay = (struct replay){0};
    return !release_found(release) || replay_run(ctx, analysis->network, request, replay);
}

static bool follow_session(buftail_context *ctx, const struct network *network,
                           const struct fixed_point *point, int queue, struct arena *arena,
                           struct session_story *session) {
    int last = network->flows[session->flow].last_stage, length = 0;
    for (int stage = last; stage != NONE; stage = network->stages[stage].parent)
        length++;
    if (!ARENA_ARRAY(ctx, arena, session->throttlings, length))
        return false;
    for (int stage = last; stage != NONE; stage = network->stages[stage].parent) {
        int at = network->stages[stage].queue;
        double rate =
            flow_class(network, session->flow)->rate * fixed_point_entry_scale(point, stage);
        double scale = fixed_point_scale(point, at);
        if (at == queue)
            session->scaled_rate = rate;
        if (overloads(fixed_point_input(point, at), network->queues[at].capacity))
            session->throttlings[session->throttling_count++] =
                (struct throttling){at, scale, rate * scale};
    }
    return true;
}

bool queue_story_find(buftail_context *ctx, const struct analysis *analysis,
                      struct fixed_point *point, int queue, bool with_replay,
                      struct queue_story *story) {
    const struct overload *overload = &analysis->queues[queue].overload;
    *story = (struct queue_story){.input = NAN};
    if (overload->session_count > 0) {
        if (!fixed_point_solve(ctx, point, overload->sessions, overload->session_count) ||
            !ARENA_ARRAY(ctx, &story->arena, story->sessions, overload->session_count))
            return false;
        story->input = fixed_point_input(point, queue);
    }
    for (int i = 0; i < overload->session_count; i++) {
        story->sessions[story->session_count++] =
            (struct session_story){.flow = overload->sessions[i].flow, .scaled_rate = NAN};
        if (!follow_session(ctx, analysis->network, point, queue, &story->arena,
                            &story->sessions[i]))
            return false;
    }
    return !with_replay || replay_release(ctx, analysis, queue, &story->replay);
}

void queue_story_free(struct queue_story *story) {
    replay_free(&story->replay);
    arena_free(&story->arena);
}
