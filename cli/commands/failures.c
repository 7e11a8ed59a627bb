#include "cli/command.h"

const struct command failures_command = {
    .name = "failures",
    .argument = "NETWORK.graphml",
    .summary = "Rank every single link or node failure, and find each queue's worst",
    .description =
        "Takes out each link in turn, and then the links of each shared-risk group (the attribute "
        "'srlg') together. Ranks these scenarios by their weakest tail exponent, and gives each "
        "queue's worst exponent with the failure that causes it.\n"
        "CSV has a row for each scenario, and the rows of all shards together are those of the "
        "whole run. --min-exponent also fails if a failure cuts traffic off.",
    .examples = "buftail failures network.graphml --traffic traffic.csv\n"
                "buftail failures network.graphml --traffic traffic.csv --nodes --min-exponent 1\n"
                "buftail failures model.graphml --scenarios-only --shard 2/8 -o part2.csv",
    .formats = "table|json|csv|html",
    .side_outputs = {{"write-queues", "queues-csv", "Also save each queue's worst failure as CSV"}},
    .study_model = buftail_failures,
};
