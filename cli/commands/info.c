#include "cli/command.h"

const struct command info_command = {
    .name = "info",
    .argument = "NETWORK.graphml",
    .summary = "Show what was read: nodes, links, queues and traffic",
    .description = "Shows the network and its traffic as buftail understands them, with the names "
                   "that other commands take. It needs neither traffic nor capacities.\n"
                   "The format graphml saves the topology and the traffic together in one file.",
    .examples = "buftail info network.graphml\n"
                "buftail info network.graphml --traffic traffic.csv -o model.graphml",
    .formats = "table|json|csv|graphml",
    .study_model = buftail_info,
};
