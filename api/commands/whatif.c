#include "studies/whatif.h"
#include "api/command.h"
#include "reports/studies.h"

#define CHANGE .type = OPTION_TEXT, .group = "Changes"

static const buftail_option options[] = {
    {.shared = exponent_gate_options},
    {.shared = search_options},
    {.name = "reroute",
     CHANGE,
     .repeats = true,
     .placeholder = "CLASS=ROUTE",
     .help = "Move a class to a route, such as 'web=A>C>D'"},
    {.name = "fail",
     CHANGE,
     .repeats = true,
     .placeholder = "LINK",
     .help = "Take out a link in both directions, such as 'A>B', or 'A>B#2' for a parallel one"},
    {.name = "fail-node",
     CHANGE,
     .repeats = true,
     .placeholder = "NODE",
     .help = "Take out a node with its links"},
    {.name = "fail-srlg",
     CHANGE,
     .repeats = true,
     .placeholder = "GROUP",
     .help = "Take out the links of a shared-risk group"},
    {.name = "set-capacity",
     CHANGE,
     .repeats = true,
     .placeholder = "QUEUE=RATE",
     .help = "Set the capacity of a node or link, such as 'A>B=40G'. The way back of an undirected "
             "link follows, unless it is set as well"},
    {.name = "set-weight",
     CHANGE,
     .repeats = true,
     .placeholder = "LINK=WEIGHT",
     .help = "Set a link's routing weight, such as 'A>B=10'. The way back follows likewise"},
    {.name = "scale",
     CHANGE,
     .repeats = true,
     .placeholder = "[CLASS=]FACTOR",
     .help = "Multiply the mean load of all classes, as in 1.2, or of one, as in 'web=1.2'"},
    {.name = "scenario",
     CHANGE,
     .repeats = true,
     .placeholder = "FILE.csv",
     .help = "Apply the changes in a table with the columns change, subject and value"},
    {.name = "new-network",
     CHANGE,
     .placeholder = "FILE.graphml",
     .help = "Move the traffic to this network, unless it has traffic of its own"},
    {.name = "new-traffic",
     CHANGE,
     .placeholder = "FILE.csv",
     .help = "Replace all traffic with this table or matrix"},
    {.shared = unroutable_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-network", "graphml", "Also save the changed model as GraphML"},
    {0},
};

static buftail_result *whatif(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &whatif_kind, whatif_run(ctx, model));
}

const buftail_command whatif_command = {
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
    .options = options,
    .side_outputs = side_outputs,
    .study_model = whatif,
};

buftail_result *buftail_whatif(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &whatif_command, model, NULL);
}
