#include "cli/command.h"

const struct command size_command = {
    .name = "size",
    .argument = "NETWORK.graphml",
    .usage = "--target K",
    .summary = "Find the capacities that guarantee a tail exponent",
    .description =
        "Gives each queue the least capacity that no long sessions cheaper than the target can "
        "fill, even unthrottled. Together these guarantee the target at every queue, backlog "
        "release included. Lists the queues that need more than they have.",
    .examples = "buftail size network.graphml --traffic traffic.csv --target 2\n"
                "buftail size model.graphml --target 2 --ports 10G,40G,100G --under-failures\n"
                "buftail size model.graphml --target 2 --write-network resized.graphml",
    .formats = "table|json|csv|graphml|html",
    .side_outputs = {{"write-network", "graphml", "Also save the model with its upgrades"}},
    .study_model = buftail_size,
};
