#include "cli/command.h"

const struct command optimize_command = {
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
    .side_outputs = {{"write-scenario", "scenario", "Also save the changes for whatif --scenario"},
                     {"write-network", "graphml", "Also save the model with its new routes"}},
    .study_model = buftail_optimize,
};
