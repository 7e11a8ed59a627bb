#include "cli/command.h"

const struct command whatif_command = {
    .name = "whatif",
    .argument = "NETWORK.graphml",
    .usage = "CHANGE...",
    .summary = "Compare the tails before and after a change of routes, links or traffic",
    .description =
        "Applies any number of changes, in the order given, and compares every queue's tail "
        "exponent before and after. Shortest-path classes are routed again. An explicit route that "
        "loses a link falls back to shortest paths, and traffic left without a path is listed.\n"
        "--min-exponent judges the changed model, and also fails if traffic is cut off.",
    .examples = "buftail whatif network.graphml --traffic traffic.csv --fail 'A>B' --scale 1.2\n"
                "buftail whatif network.graphml --traffic traffic.csv --reroute 'web=A>C>D'\n"
                "buftail whatif model.graphml --scenario plan.csv --min-exponent 2",
    .formats = "table|json|csv|graphml|html",
    .side_outputs = {{"write-network", "graphml", "Also save the changed model as GraphML"}},
    .study_model = buftail_whatif,
};
