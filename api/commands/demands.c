#include "reports/commands/demands.h"
#include "api/command.h"
#include "api/options/reading.h"

static const buftail_option options[] = {
    {.shared = time_options},
    MODEL_OPTIONS,
    {.shared = thread_options},
    {0},
};

static buftail_result *estimate(buftail_context *ctx, const buftail_model *model) {
    double scale;
    if (!read_plain_scale(ctx, &scale))
        return NULL;
    return result_new(ctx, &demands_kind, demand_study_run(ctx, model, scale, option_threads(ctx)));
}

const buftail_command demands_command = {
    .name = "demands",
    .argument = "NETWORK",
    .usage = "--counters FILE",
    .summary = "Estimate a demand matrix for each slot from the links' counters",
    .description = "Finds demands that give the counters' readings on the network's shortest "
                   "paths. It says how well they fit, and which counters contradict the rest.\n"
                   "The format csv is a table for --series, with a row for each slot.",
    .examples = "buftail demands network.graphml --counters counters.csv\n"
                "buftail demands network.graphml --counters counters.csv --slot 1h -o demands.csv",
    .formats = "table|json|csv",
    .options = options,
    .study_model = estimate,
    .scales_itself = true,
};

buftail_result *buftail_demands(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &demands_command, model, NULL);
}
