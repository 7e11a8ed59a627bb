#include "reports/html/stories.h"

#include "evaluate/exponents/overload_trace.h"
#include "reports/parts/exponent_verdict.h"
#include "reports/parts/queue.h"
#include "reports/parts/release.h"
#include "reports/write/text.h"

/* A replay takes far longer than a fixed point, so only the weakest releases get one. */
enum { MOST_REPLAYS = 50 };

static void collect_paragraph(struct report *out, const char *text, bool is_bullet) {
    (void)is_bullet;
    put_text(*(const struct json *)out->sink->target, NULL, text);
}

static void put_verdict(struct json story, const struct network *network, int queue,
                        const struct queue_result *result) {
    struct json paragraphs = put_list(story, "verdict");
    story.out->sink = &(const struct page_sink){.text = collect_paragraph, .target = &paragraphs};
    write_verdict(story.out, "This queue", network, queue, result);
    story.out->sink = NULL;
}

static void put_rates(struct json object, const struct network *network,
                      struct session_story session) {
    put_number(object, "beta", flow_class(network, session.flow)->beta);
    put_number(object, "rate", flow_class(network, session.flow)->rate);
    put_number(object, "scaled_rate", session.scaled_rate);
    struct json list = put_list(object, "throttles");
    for (int i = 0; i < session.throttling_count; i++) {
        struct json throttle = put_object(list, NULL);
        put_text(throttle, "queue", network->queues[session.throttlings[i].queue].name);
        put_number(throttle, "scale", session.throttlings[i].scale);
        put_number(throttle, "rate_after", session.throttlings[i].rate_after);
    }
}

static void put_story(struct json object, const struct analysis *analysis, int queue,
                      const struct queue_story *story) {
    const struct network *network = analysis->network;
    put_text(object, "name", network->queues[queue].name);
    put_text(object, "cause", cause_text(object.out, network, &analysis->queues[queue]));
    put_verdict(object, network, queue, &analysis->queues[queue]);
    put_number(object, "input", story->input);
    struct json list = put_list(object, "rates");
    for (int i = 0; i < story->session_count; i++)
        put_rates(put_object(list, NULL), network, story->sessions[i]);
    if (story->replay.moment_count > 0)
        put_replay(object, "replay", &story->replay);
}

void put_stories(struct json parent, const char *key, const struct analysis *analysis) {
    buftail_context *ctx = parent.out->ctx;
    struct fixed_point *point = fixed_point_new(ctx, analysis->network);
    struct json list = put_list(parent, key);
    for (int i = 0, replays = 0; i < analysis->ranked_count && keep_going(ctx); i++) {
        int queue = analysis->ranking[i];
        struct queue_story story;
        if (queue_story_find(ctx, analysis, point, queue, replays < MOST_REPLAYS, &story))
            put_story(put_object(list, NULL), analysis, queue, &story);
        replays += story.replay.moment_count > 0;
        queue_story_free(&story);
    }
    fixed_point_free(point);
}
