#include "studies/optimize/optimize.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "reports/studies.h"

static const buftail_option options[] = {
    {.shared = search_options},
    {.name = "target",
     .type = OPTION_NUMBER,
     .placeholder = "K",
     .group = "Routes",
     .help = "Spend no changes on raising an exponent beyond K"},
    {.name = "max-changes",
     .type = OPTION_INTEGER,
     .placeholder = "N",
     .fallback = "10",
     .least = 0,
     .most = 1e6,
     .group = "Routes",
     .help = "Move at most N classes"},
    {.name = "max-extra-hops",
     .type = OPTION_INTEGER,
     .placeholder = "N",
     .fallback = "2",
     .least = 0,
     .most = 1e6,
     .group = "Routes",
     .help = "Let a new route be at most N hops longer than the class's present one"},
    {.name = "paths",
     .type = OPTION_INTEGER,
     .placeholder = "N",
     .fallback = "10",
     .least = 1,
     .most = 1000,
     .group = "Routes",
     .help = "Consider the N routes with the fewest hops for each class"},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-scenario", "scenario", "Also save the changes for whatif --scenario"},
    {"write-network", "graphml", "Also save the model with its new routes"},
    {0},
};

static buftail_result *optimize(buftail_context *ctx, const buftail_model *model) {
    struct optimize_request request = {
        .search = read_analysis_request(ctx),
        .target = option_given(ctx, "target") ? option_number(ctx, "target") : INFINITY,
        .most_changes = (int)option_number(ctx, "max-changes"),
        .most_paths = (int)option_number(ctx, "paths"),
        .most_extra_hops = (int)option_number(ctx, "max-extra-hops")};
    return result_new(ctx, &optimize_kind, optimization_run(ctx, model, &request));
}

const buftail_command optimize_command = {
    .name = "optimize",
    .argument = "NETWORK.graphml",
    .summary = "Search for route changes that raise the weakest exponents",
    .description =
        "Moves a few classes to other short routes, so as to raise the weakest tail exponent, then "
        "the next weakest, and so on. The search is a heuristic, and a full analysis verifies what "
        "it finds.",
    .examples = "buftail optimize network.graphml --traffic traffic.csv --max-changes 3\n"
                "buftail optimize model.graphml --target 2 --write-scenario plan.csv",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = optimize,
};

buftail_result *buftail_optimize(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &optimize_command, model, NULL);
}
