#include "reports/commands/mux/mux.h"
#include "api/command.h"
#include "api/options/single_queue.h"

static const buftail_option options[] = {
    {.shared = thread_options},
    {.shared = capacity_options},
    {.name = "buffer",
     .placeholder = "SIZES",
     .group = "Queue",
     .help = "A size such as 10MB, or a time at the capacity such as 50ms. For a curve, a list "
             "(1M,5M) or a range in equal ratios (1M..1G, or 1M..1G:7 for 7 sizes)"},
    {.shared = single_queue_options},
    {.shared = method_options},
    {.name = "time",
     .help = "Simulate this long, rather than for a few million sessions, periods and bursts"},
    {.name = "step",
     .help = "Advance the queue by this much time at once, rather than by a small part of a mean "
             "period"},
    MODEL_OPTIONS,
    {0},
};

static buftail_result *mux(buftail_context *ctx, const char *path) {
    struct mux_request request = {.target.by = JUDGED_BY_SOUND_FORMULA,
                                  .formulas_only = option_given(ctx, "no-estimate"),
                                  .check = option_given(ctx, "check"),
                                  .simulation = {.time = fmax(0, option_number(ctx, "time")),
                                                 .step = fmax(0, option_number(ctx, "step")),
                                                 .seed = (uint64_t)option_number(ctx, "seed"),
                                                 .threads = option_threads(ctx)}};
    bool read = read_target(ctx, &request.target) && read_queue_request(ctx, path, &request.queue);
    if (read && request.formulas_only && request.target.by == JUDGED_BY_ESTIMATE)
        read = fail(ctx, BUFTAIL_BAD_USAGE, "give --by estimate or --no-estimate, not both");
    return result_new(ctx, &mux_kind, read ? mux_study_run(ctx, &request) : NULL);
}

const buftail_command mux_command = {
    .name = "mux",
    .argument = "CLASSES.csv",
    .usage = "--capacity RATE --buffer SIZE",
    .summary = "Give one queue's overflow probability and loss, or size its buffer or capacity",
    .description =
        "Takes the classes that share one queue, from a table without routes or from a network, "
        "and estimates its overflow, loss and tail, each with a 95% interval. It also says which "
        "published formula applies and what that gives, and marks a value that does not hold at "
        "this buffer.\n"
        "With --max-overflow or --max-loss in place of the buffer or the capacity, it finds the "
        "one left out: by the formula where that holds, and otherwise by the estimate.",
    .examples = "buftail mux classes.csv --capacity 1G --buffer 10MB..10GB\n"
                "buftail mux classes.csv --capacity 1G --max-overflow 1e-6\n"
                "buftail mux --network network.graphml --queue 'A>B' --buffer 50ms --check",
    .formats = "table|json|csv|html",
    .options = options,
    .study_file = mux,
    .network_option = "network",
};

buftail_result *buftail_mux(buftail_context *ctx, const char *path) {
    return buftail_run(ctx, &mux_command, NULL, path);
}
