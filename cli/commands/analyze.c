#include "cli/command.h"

const struct command analyze_command = {
    .name = "analyze",
    .argument = "NETWORK.graphml",
    .summary = "Find every queue's tail exponent, and the sessions that cause it",
    .description =
        "Finds, for every queue, the likeliest set of long sessions that overloads it, allowing "
        "for the queues upstream that throttle them. The sum of their betas is the tail exponent "
        "K: the chance of a backlog above z falls as z^-K, so doubling a large buffer divides the "
        "chance of overflow by 2^K. A small exponent is bad.\n"
        "Traffic comes from --traffic, from the network file itself, or from --gravity.",
    .examples = "buftail analyze network.graphml --traffic traffic.csv\n"
                "buftail analyze network.graphml --gravity 0.6 --rate 10M --beta 0.3 -o out.json\n"
                "buftail analyze network.graphml --traffic traffic.csv --min-exponent 2",
    .formats = "table|json|csv|graphml|html",
    .study_model = buftail_analyze,
};
