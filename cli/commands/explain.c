#include "cli/command.h"

const struct command explain_command = {
    .name = "explain",
    .argument = "NETWORK.graphml",
    .usage = "(--queue QUEUE | --sessions CLASS=N,...)",
    .summary = "Show how long sessions overload a queue, and where they are throttled",
    .description = "Shows the network while a set of long sessions is on: each queue's input, the "
                   "scale by which an overloaded queue throttles its traffic, and the rates and "
                   "loads that are left downstream.\n"
                   "With --queue the sessions are those behind that queue's tail exponent. With "
                   "--sessions they are your own, and --queue only says where to look.",
    .examples = "buftail explain network.graphml --traffic traffic.csv --queue 'Denver>Seattle'\n"
                "buftail explain network.graphml --traffic traffic.csv --sessions web=3,backup=1",
    .formats = "table|json|csv",
    .study_model = buftail_explain,
};
