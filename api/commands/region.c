#include "reports/commands/mux/region.h"
#include "api/command.h"
#include "api/options/single_queue.h"

static const buftail_option options[] = {
    {.shared = thread_options},
    {.shared = capacity_options},
    {.name = "buffer",
     .group = "Queue",
     .help = "A size such as 10MB, or a time at the capacity such as 50ms"},
    {.shared = single_queue_options},
    {.shared = admission_options},
    MODEL_OPTIONS,
    {0},
};

static bool read_request(buftail_context *ctx, const char *path, struct region_request *request) {
    if (!read_target(ctx, &request->target))
        return false;
    if (isnan(request->target.limit))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "region needs --max-overflow P or --max-loss FRACTION, such as 1e-6");
    for (size_t i = 0; i < COUNT_OF(request->varied) && option_text_at(ctx, "vary", i); i++)
        request->varied[request->varied_count++] = option_text_at(ctx, "vary", i);
    return read_queue_request(ctx, path, &request->queue);
}

static buftail_result *region(buftail_context *ctx, const char *path) {
    struct region_request request = {.target.by = JUDGED_BY_FORMULA};
    bool read = read_request(ctx, path, &request);
    return result_new(ctx, &region_kind, read ? region_find(ctx, &request) : NULL);
}

const buftail_command region_command = {
    .name = "region",
    .argument = "CLASSES.csv",
    .usage = "--capacity RATE --buffer SIZE (--max-overflow P | --max-loss FRACTION)",
    .summary = "Find the numbers of sources that one queue can admit",
    .description =
        "For each count of the first classes, finds the largest count of the last class that "
        "meets the target, beside the largest that is stable. It uses the formulas of mux, or with "
        "--by estimate its sampled figures, which also hold at small buffers.\n"
        "The classes that have sources vary, each source with its share of the class's load, and "
        "the others stay as they are. In a table without sources, the sessions vary.",
    .examples = "buftail region classes.csv --capacity 1G --buffer 100MB --max-overflow 1e-6\n"
                "buftail region classes.csv --capacity 1G --buffer 50ms --max-loss 1e-5 --vary web",
    .formats = "table|json|csv|html",
    .options = options,
    .study_file = region,
    .network_option = "network",
};

buftail_result *buftail_region(buftail_context *ctx, const char *path) {
    return buftail_run(ctx, &region_command, NULL, path);
}
