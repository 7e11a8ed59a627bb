/* How a queue's overload comes about: the rates of its long sessions at the fixed point, and the
 * replay of its release. */
#ifndef EVALUATE_EXPONENTS_OVERLOAD_TRACE_H
#define EVALUATE_EXPONENTS_OVERLOAD_TRACE_H

#include "evaluate/exponents/analysis.h"
#include "fixedpoint/fixed_point.h"
#include "fluid/replay.h"

/* An overloaded queue on a session's route. */
struct throttling {
    int queue;
    double scale, rate_after;
};

struct session_story {
    int flow;
    double scaled_rate;             /* as it enters the queue; NAN if it never does */
    struct throttling *throttlings; /* from the end of its route to the start */
    int throttling_count;
};

struct queue_story {
    struct arena arena;
    double input; /* under the sessions behind kappa; NAN if there are none */
    struct session_story *sessions;
    int session_count;
    struct replay replay; /* empty unless it was asked for and there is a release */
};

/* `point` is a workspace for the analysis's network. Free the story even if this fails. */
bool queue_story_find(buftail_context *ctx, const struct analysis *analysis,
                      struct fixed_point *point, int queue, bool with_replay,
                      struct queue_story *story);
void queue_story_free(struct queue_story *story);

/* Replays a queue's release to its end; the replay is empty if it has none. Free the replay even if
 * this fails. */
bool replay_release(buftail_context *ctx, const struct analysis *analysis, int queue,
                    struct replay *replay);

#endif
