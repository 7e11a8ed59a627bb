#include "studies/whatif.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "api/options/reading.h"
#include "reports/commands/studies.h"

#include <string.h>

static const buftail_option options[] = {
    {.shared = exponent_gate_options},
    {.shared = search_options},
    {.shared = change_options},
    {.shared = window_options},
    {.shared = measure_options},
    {.shared = overflow_gate_options},
    {.shared = throughput_gate_options},
    {.shared = scope_options},
    {.shared = sampling_options},
    {.shared = unroutable_options},
    {.shared = availability_gate_options},
    {.shared = availability_change_options},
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

static bool reroutes(const buftail_context *ctx) {
    static const char *const keep_routes[] = {"scale", "set-capacity", "set-buffer", "set-rate",
                                              "new-traffic"};
    for (const buftail_option *option = change_options; option->name; option++) {
        bool keeps = false;
        for (size_t i = 0; i < COUNT_OF(keep_routes); i++)
            keeps |= strcmp(option->name, keep_routes[i]) == 0;
        if (!keeps && option_given(ctx, option->name))
            return true;
    }
    return option_given(ctx, "min-availability");
}

static buftail_result *whatif(buftail_context *ctx, const buftail_model *model) {
    struct whatif_request request = {.evaluation = read_evaluation_request(ctx, model),
                                     .window_length = fmax(0, option_number(ctx, "best-window"))};
    request.skips_availability = option_given(ctx, "no-availability");
    struct scenario scenario = {0};
    struct whatif *study = NULL;
    if (fit_request_to_model(ctx, model, &request.evaluation.measure) &&
        read_model_request(ctx, &request.reading) &&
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
    .reroutes = reroutes,
    .scales_itself = true,
};

buftail_result *buftail_whatif(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &whatif_command, model, NULL);
}
