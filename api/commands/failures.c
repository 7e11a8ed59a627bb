#include "studies/failures.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "evaluate/states/weighted.h"
#include "reports/commands/studies.h"

#include <limits.h>
#include <stdlib.h>

static const buftail_option options[] = {
    {.shared = measure_options},
    {.shared = overflow_gate_options},
    {.shared = throughput_gate_options},
    {.shared = scope_options},
    {.shared = exponent_gate_options},
    {.shared = search_options},
    {.shared = failure_options},
    {.shared = unroutable_options},
    {.shared = sampling_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-queues", "queues-csv", "Also save each queue's worst failure as CSV"},
    {0},
};

static bool read_shard(buftail_context *ctx, struct failures_request *request) {
    const char *text = option_given(ctx, "shard") ? option_text(ctx, "shard") : "1/1";
    char *end;
    long shard = strtol(text, &end, 10);
    long count = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || shard < 1 || shard > count || count > INT_MAX)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--shard '%s': write K/N with K from 1 to N, like 2/8",
                    text);
    request->shard = (int)shard;
    request->shard_count = (int)count;
    return true;
}

static buftail_result *failures(buftail_context *ctx, const buftail_model *model) {
    struct failures_request request = {.evaluation = read_evaluation_request(ctx, model),
                                       .by_likelihood = option_given(ctx, "by-likelihood"),
                                       .of_nodes = option_given(ctx, "nodes"),
                                       .scenarios_only = option_given(ctx, "scenarios-only")};
    if (!read_shard(ctx, &request) ||
        (request.by_likelihood && !require_failure_rates(ctx, model, "--by-likelihood")) ||
        !fit_request_to_model(ctx, model, &request.evaluation.measure))
        return NULL;
    return result_new(ctx, &failures_kind, failures_run(ctx, model, &request));
}

const buftail_command failures_command = {
    .name = "failures",
    .argument = "NETWORK.graphml",
    .summary = "Rank every single link or node failure, and find each queue's worst",
    .description =
        "Takes out each link in turn, then one member of each bundle, and then the links of each "
        "shared-risk group (the attribute "
        "'srlg') together. Names those that cut traffic off, ranks them all by their worst queue, "
        "and gives each queue's worst figure with the failure that causes it.\n"
        "CSV has a row for each scenario, and the rows of all shards together are those of the "
        "whole run. A gate also fails if a failure cuts traffic off.",
    .examples = "buftail failures network.graphml --traffic traffic.csv\n"
                "buftail failures network.graphml --traffic traffic.csv --nodes --min-exponent 1\n"
                "buftail failures model.graphml --buffer 50ms --max-overflow 1e-3\n"
                "buftail failures model.graphml --scenarios-only --shard 2/8 -o part2.csv",
    .formats = "table|json|csv|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = failures,
    .reroutes = always_reroutes,
};

buftail_result *buftail_failures(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &failures_command, model, NULL);
}
