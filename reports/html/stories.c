#include "reports/html/stories.h"

#include "fixedpoint/fixed_point.h"
#include "reports/page.h"
#include "reports/queue.h"
#include "reports/release.h"
#include "reports/verdict.h"

/* A replay takes far longer than a fixed point, so only the weakest releases get one. */
enum { MOST_REPLAYS = 50 };

struct narrator {
    const struct network *network;
    struct fixed_point *point;
    int replays_left;
};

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

/* The queues that slow the flow down, from the end of its route to the start. */
static void put_throttles(struct json object, const struct narrator *narrator, int flow) {
    const struct network *network = narrator->network;
    struct json list = put_list(object, "throttles");
    for (int stage = network->flows[flow].last_stage; stage != NONE;
         stage = network->stages[stage].parent) {
        int queue = network->stages[stage].queue;
        if (!overloads(fixed_point_input(narrator->point, queue), network->queues[queue].capacity))
            continue;
        double scale = fixed_point_scale(narrator->point, queue);
        struct json throttle = put_object(list, NULL);
        put_text(throttle, "queue", network->queues[queue].name);
        put_number(throttle, "scale", scale);
        put_number(throttle, "rate_after",
                   flow_class(network, flow)->rate *
                       fixed_point_entry_scale(narrator->point, stage) * scale);
    }
}

static void put_rates(struct json list, const struct narrator *narrator, int queue, int flow) {
    const struct traffic_class *traffic = flow_class(narrator->network, flow);
    int stage = flow_stage_at(narrator->network, flow, queue);
    struct json object = put_object(list, NULL);
    put_number(object, "beta", traffic->beta);
    put_number(object, "rate", traffic->rate);
    put_number(object, "scaled_rate",
               stage == NONE ? NAN
                             : traffic->rate * fixed_point_entry_scale(narrator->point, stage));
    put_throttles(object, narrator, flow);
}

static void put_fixed_point(struct json story, const struct narrator *narrator, int queue,
                            const struct overload *overload) {
    bool solved = overload->session_count > 0 &&
                  fixed_point_solve(story.out->ctx, narrator->point, overload->sessions,
                                    overload->session_count);
    put_number(story, "input", solved ? fixed_point_input(narrator->point, queue) : NAN);
    struct json list = put_list(story, "rates");
    for (int i = 0; solved && i < overload->session_count; i++)
        put_rates(list, narrator, queue, overload->sessions[i].flow);
}

static void put_story(struct json story, struct narrator *narrator, int queue,
                      const struct queue_result *result) {
    const struct network *network = narrator->network;
    put_text(story, "name", network->queues[queue].name);
    put_text(story, "cause", cause_text(story.out, network, result));
    put_verdict(story, network, queue, result);
    put_fixed_point(story, narrator, queue, &result->overload);
    if (release_found(&result->release) && narrator->replays_left-- > 0)
        put_release_backlog(story, "replay", network, queue, &result->release);
}

void put_stories(struct json parent, const char *key, const struct analysis *analysis) {
    buftail_context *ctx = parent.out->ctx;
    struct narrator narrator = {.network = analysis->network,
                                .point = fixed_point_new(ctx, analysis->network),
                                .replays_left = MOST_REPLAYS};
    struct json list = put_list(parent, key);
    for (int i = 0; i < analysis->ranked_count && keep_going(ctx); i++) {
        int queue = analysis->ranking[i];
        put_story(put_object(list, NULL), &narrator, queue, &analysis->queues[queue]);
    }
    fixed_point_free(narrator.point);
}
