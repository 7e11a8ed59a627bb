#include "reports/commands/info.h"
#include "api/command.h"
#include "evaluate/utilisation.h"

static const buftail_option options[] = {
    MODEL_OPTIONS,
    {.shared = one_thread_options},
    {0},
};

static buftail_result *describe(buftail_context *ctx, const buftail_model *model) {
    struct network *network = network_build(ctx, model, NETWORK_INCOMPLETE);
    if (network)
        warn_of_mixed_units(ctx, network);
    return result_new(ctx, &info_kind, network);
}

const buftail_command info_command = {
    .name = "info",
    .argument = "NETWORK",
    .summary = "Show what was read: nodes, links, queues and traffic",
    .description = "Shows the network and its traffic as buftail understands them, with the names "
                   "that other commands take. It needs neither traffic nor capacities.\n"
                   "The format graphml saves the topology and the traffic together in one file.",
    .examples = "buftail info network.graphml\n"
                "buftail info network.graphml --traffic traffic.csv -o model.graphml",
    .formats = "table|json|csv|graphml",
    .options = options,
    .study_model = describe,
};

buftail_result *buftail_info(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &info_command, model, NULL);
}
