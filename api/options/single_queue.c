/* Options of the commands that study one queue. */
#include "api/options/single_queue.h"

#include "api/options/reading.h"

#include <float.h>
#include <string.h>

const buftail_option capacity_options[] = {
    {.name = "capacity",
     .type = OPTION_RATE,
     .placeholder = "RATE",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Queue",
     .help = "The rate at which the queue drains, such as 1G"},
    {0},
};

const buftail_option single_queue_options[] = {
    {.name = "network",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .group = "Queue",
     .help = "Take the classes, capacity and buffer from a queue of this GraphML network"},
    {.name = "queue",
     .type = OPTION_TEXT,
     .placeholder = "QUEUE",
     .group = "Queue",
     .help = "That queue: a node, or a link direction such as 'A>B'"},
    {.name = "max-overflow",
     .type = OPTION_NUMBER,
     .placeholder = "P",
     .least = DBL_MIN,
     .most = 0.99,
     .group = "Target",
     .help = "The overflow probability to keep within, such as 1e-6"},
    {.name = "max-loss",
     .type = OPTION_NUMBER,
     .placeholder = "FRACTION",
     .least = DBL_MIN,
     .most = 0.99,
     .group = "Target",
     .help = "The share of the traffic that may be lost"},
    {.name = "by",
     .type = OPTION_TEXT,
     .placeholder = "MEASURE",
     .group = "Target",
     .help = "Apply --max-overflow to this field of the JSON where the regime has it, such as "
             "tail_probability, many_sources or poisson_bound"},
    {0},
};

static bool read_measure(buftail_context *ctx, const char *name, enum measure *measure) {
    for (*measure = 0; *measure < MEASURE_COUNT; ++*measure)
        if (*measure != MEASURE_LOSS_RATE && strcmp(name, measure_name(*measure)) == 0)
            return true;
    return fail(ctx, BUFTAIL_BAD_USAGE,
                "--by '%s': choose overflow_probability, tail_probability, tail_all_sets, "
                "light_tail, many_sources, chernoff, poisson_bound or single_source_bound",
                name);
}

bool read_target(buftail_context *ctx, struct target *target) {
    bool loss = option_given(ctx, "max-loss");
    const char *by = option_text(ctx, "by");
    if (loss && option_given(ctx, "max-overflow"))
        return fail(ctx, BUFTAIL_BAD_USAGE, "give --max-overflow or --max-loss, not both");
    if (by && !option_given(ctx, "max-overflow"))
        return fail(ctx, BUFTAIL_BAD_USAGE, "--by says what --max-overflow limits; give that too");
    target->limit = option_number(ctx, loss ? "max-loss" : "max-overflow");
    target->measure = loss ? MEASURE_LOSS_FRACTION : MEASURE_OVERFLOW;
    return !by || read_measure(ctx, by, &target->measure);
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
    return check_source(ctx, path) &&
           (path || read_model_request_without_buffer(ctx, &request->reading));
}
