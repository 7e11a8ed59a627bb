#include "studies/whatif.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "api/options/reading.h"
#include "api/options/sampling.h"
#include "reports/commands/studies.h"

#include <string.h>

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
     .help = "Multiply the mean load of all classes, as in 1.2, or of some, as in 'web=1.2'. "
             "In every change, a CLASS may be a profile of the mix or a pattern such as 'Paris*'"},
    {.name = "set-rate",
     CHANGE,
     .repeats = true,
     .placeholder = "CLASS=RATE",
     .help = "Shape sessions to a rate, such as 'bulk=1G'. Load and bytes stay, so slower sessions "
             "last longer"},
    {.name = "set-buffer",
     CHANGE,
     .repeats = true,
     .placeholder = "[QUEUE=]BUFFER",
     .help = "Set the buffer of all queues, as in 10ms, or of some, as in 'A>B=32MB' or "
             "'spine*>*=10ms'. The way back follows, unless it is set as well"},
    {.name = "add-link",
     CHANGE,
     .repeats = true,
     .placeholder = "LINK=RATE",
     .help = "Add a link that works both ways, such as 'A>B=100G'"},
    {.name = "add-demand",
     CHANGE,
     .repeats = true,
     .placeholder = "ENDS=LOAD",
     .help = "Add traffic from one node to another, such as 'A>B=5G', with the sessions of --mix, "
             "or of --rate, --beta and --duration"},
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
    {.shared = measure_options},
    {.shared = overflow_gate_options},
    {.shared = sampling_options},
    {.shared = unroutable_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-network", "graphml", "Also save the changed model as GraphML"},
    {0},
};

/* The scenario keeps its own copy of each path, as the options may change while it lives. */
static bool add_setting(buftail_context *ctx, const struct option_setting *setting,
                        const struct table_format *format, struct scenario *scenario) {
    const char *name = setting->option->name;
    enum change_kind kind = change_kind_named(name);
    if (kind != CHANGE_KINDS)
        return scenario_add_text(ctx, scenario, kind, setting->text);
    const char *path = arena_text(ctx, &scenario->arena, setting->text, strlen(setting->text));
    if (strcmp(name, "new-network") == 0)
        scenario->new_network = path;
    if (strcmp(name, "new-traffic") == 0)
        scenario->new_traffic = path;
    return path && (strcmp(name, "scenario") != 0 || scenario_read(ctx, scenario, path, format));
}

/* The changes in the options and their files, in the order given. */
static bool read_scenario(buftail_context *ctx, const struct table_format *format,
                          struct scenario *scenario) {
    const buftail_context *root = context_root(ctx);
    for (size_t i = 0; i < root->setting_count; i++)
        if (!add_setting(ctx, &root->settings[i], format, scenario))
            return false;
    return scenario->count > 0 || scenario->new_network || scenario->new_traffic ||
           option_given(ctx, "scenario") ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "whatif needs a change, such as --fail 'A>B', --reroute 'web=A>C>D', --scale 1.2 "
                "or --scenario FILE.csv");
}

static buftail_result *whatif(buftail_context *ctx, const buftail_model *model) {
    struct whatif_request request = {.analysis = read_analysis_request(ctx),
                                     .gate = read_gate_request(ctx),
                                     .sampling = read_sampling_request(ctx)};
    struct scenario scenario = {0};
    struct whatif *study = NULL;
    if (read_model_request(ctx, &request.reading) && read_measure_request(ctx, &request.measure) &&
        read_scenario(ctx, &request.reading.traffic.tables, &scenario))
        study = whatif_run(ctx, model, &scenario, &request);
    scenario_free(&scenario);
    return result_new(ctx, &whatif_kind, study);
}

const buftail_command whatif_command = {
    .name = "whatif",
    .argument = "NETWORK.graphml",
    .usage = "CHANGE...",
    .summary = "Compare overflow, tails or loads before and after a change",
    .description =
        "Applies any number of changes, in the order given, and compares every queue before and "
        "after: by its overflow if --buffer is given, and otherwise by its tail exponent. "
        "Shortest-path classes are routed again. An explicit route that loses a link falls back to "
        "shortest paths, and traffic left without a path is listed.\n"
        "--max-overflow and --min-exponent judge the changed model, and also fail if traffic is "
        "cut off.",
    .examples =
        "buftail whatif network.graphml --traffic traffic.csv --fail 'A>B' --scale 1.2\n"
        "buftail whatif model.graphml --buffer 50ms --set-rate 'bulk=100M'\n"
        "buftail whatif model.graphml --buffer 50ms --scenario plan.csv --max-overflow 1e-4\n"
        "buftail whatif model.graphml --reroute 'web=A>C>D' --min-exponent 2",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = whatif,
};

buftail_result *buftail_whatif(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &whatif_command, model, NULL);
}
