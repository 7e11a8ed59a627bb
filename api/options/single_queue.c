#include "api/options/single_queue.h"

#include "api/options/reading.h"
#include "api/options/sampling.h"

#include <string.h>

static bool read_measure(buftail_context *ctx, const char *name, enum measure *measure) {
    for (*measure = 0; *measure < MEASURE_COUNT; ++*measure)
        if (*measure != MEASURE_LOSS_RATE && strcmp(name, measure_name(*measure)) == 0)
            return true;
    return fail(
        ctx, BUFTAIL_BAD_USAGE,
        "--by '%s': choose estimate, overflow_probability, tail_probability, tail_all_sets, "
        "light_tail, many_sources, chernoff, poisson_bound or single_source_bound",
        name);
}

/* A negligible figure has the least probability as its upper end, which must leave room below a
 * limit. */
static struct sampling_request sampling_for(const buftail_context *ctx, double limit) {
    struct sampling_request sampling = read_sampling_request(ctx);
    sampling.min_probability =
        fmin(sampling.min_probability, fmax(1e-250, isnan(limit) ? 1 : limit / 1000));
    return sampling;
}

bool read_target(buftail_context *ctx, struct target *target) {
    bool loss = option_given(ctx, "max-loss"), overflow = option_given(ctx, "max-overflow");
    const char *by = option_text(ctx, "by");
    if (loss && overflow)
        return fail(ctx, BUFTAIL_BAD_USAGE, "give --max-overflow or --max-loss, not both");
    target->limit = option_number(ctx, loss ? "max-loss" : "max-overflow");
    target->measure = loss ? MEASURE_LOSS_FRACTION : MEASURE_OVERFLOW;
    target->sampling = sampling_for(ctx, target->limit);
    if (!by)
        return true;
    target->by = strcmp(by, "estimate") == 0 ? JUDGED_BY_ESTIMATE : JUDGED_BY_FORMULA;
    if (!overflow && !(loss && target->by == JUDGED_BY_ESTIMATE))
        return fail(ctx, BUFTAIL_BAD_USAGE, "--by says what --max-overflow limits; give that too");
    return target->by == JUDGED_BY_ESTIMATE || read_measure(ctx, by, &target->measure);
}

static bool check_source(buftail_context *ctx, const char *path) {
    if (path && option_given(ctx, "network"))
        return fail(ctx, BUFTAIL_BAD_USAGE, "give the table '%s' or --network, not both", path);
    if (path && (option_given(ctx, "queue") || option_given(ctx, "traffic")))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--queue and --traffic go with --network FILE, in place of the table '%s'",
                    path);
    if (path)
        return true;
    if (!option_given(ctx, "network"))
        return fail(ctx, BUFTAIL_BAD_USAGE, "give a table of classes, or --network and --queue");
    return (option_given(ctx, "queue") && !option_text_at(ctx, "queue", 1)) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "--network needs one --queue: a node, or a link direction such as 'A>B'");
}

bool read_queue_request(buftail_context *ctx, const char *path, struct queue_request *request) {
    *request = (struct queue_request){.path = path ? path : option_text(ctx, "network"),
                                      .queue = option_text(ctx, "queue"),
                                      .reading.traffic = read_traffic_request(ctx),
                                      .capacity = option_number(ctx, "capacity"),
                                      .buffers = option_text(ctx, "buffer")};
    return check_source(ctx, path) && read_plain_scale(ctx, &request->scale) &&
           (path || read_model_request_without_buffer(ctx, &request->reading));
}
