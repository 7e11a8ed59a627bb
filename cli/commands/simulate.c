#include "cli/command.h"

const struct command simulate_command = {
    .name = "simulate",
    .argument = "NETWORK.graphml",
    .usage = "--time T",
    .summary = "Measure backlog tails and losses in a random simulation",
    .description =
        "Simulates the network's FIFO queues under random traffic. For each queue it gives "
        "P(backlog > z) with a 95% interval, the fitted log-log slope beside the predicted one, "
        "and the loss rate where there is a finite buffer. Figures that rest on too few separate "
        "events are marked.\n"
        "Sessions and On-Off sources need a mean duration, from the traffic or from --duration.",
    .examples = "buftail simulate network.graphml --traffic traffic.csv --time 1e6\n"
                "buftail simulate network.graphml --traffic traffic.csv --duration 2s --time 24h "
                "--levels 1MB,10MB",
    .formats = "table|json|csv|html",
    .study_model = buftail_simulate,
};
