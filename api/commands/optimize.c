#include "studies/optimize/optimize.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "reports/commands/studies.h"

#include <strings.h>

static const buftail_option options[] = {
    {.shared = measure_options},
    {.shared = overflow_gate_options},
    {.shared = throughput_gate_options},
    {.shared = scope_options},
    {.shared = search_options},
    {.shared = unroutable_options},
    {.shared = route_options},
    {.shared = all_states_options},
    {.shared = sampling_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-scenario", "scenario", "Also save the changes for whatif --scenario"},
    {"write-network", "graphml", "Also save the model with its new routes or weights"},
    {0},
};

static bool read_most_changes(buftail_context *ctx, struct optimize_request *request) {
    const char *text = option_text(ctx, "max-changes");
    double count = 0;
    bool all = strcasecmp(text, "all") == 0;
    if (!all && (parse_quantity(text, QUANTITY_NUMBER, &count) ||
                 !(count >= 0 && count <= 1e6 && count == floor(count))))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--max-changes '%s': write a whole number from 0 to 1000000, or 'all'", text);
    request->most_changes = all ? ALL_CHANGES : (int)count;
    return true;
}

static bool check_options(buftail_context *ctx, const struct optimize_request *request) {
    if (request->under_failures && !request->by_weights)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--under-failures needs --weights, since a class that is moved falls back to "
                    "shortest paths when its route fails");
    if (isfinite(request->target) && request->measure.measure != BY_EXPONENT)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--target is a tail exponent, but the measure is %s; drop it, or add --measure "
                    "exponent",
                    study_measure_name(request->measure.measure));
    return true;
}

static buftail_result *optimize(buftail_context *ctx, const buftail_model *model) {
    struct evaluation_request evaluation = read_evaluation_request(ctx, model);
    if (!fit_request_to_model(ctx, model, &evaluation.measure) ||
        !check_all_states(ctx, model, evaluation.measure.measure))
        return NULL;
    struct optimize_request request = {
        .search = evaluation.search,
        .measure = evaluation.measure,
        .unexplored = evaluation.unexplored,
        .target = option_given(ctx, "target") ? option_number(ctx, "target") : INFINITY,
        .sampling = evaluation.sampling,
        .by_weights = option_given(ctx, "weights"),
        .under_failures = option_given(ctx, "under-failures"),
        .most_paths = (int)option_number(ctx, "paths"),
        .most_extra_hops = (int)option_number(ctx, "max-extra-hops")};
    if (!read_most_changes(ctx, &request) || !check_options(ctx, &request))
        return NULL;
    return result_new(ctx, &optimize_kind, optimization_run(ctx, model, &request));
}

const buftail_command optimize_command = {
    .name = "optimize",
    .argument = "NETWORK.graphml",
    .summary = "Search for routes or link weights that relieve the worst queues",
    .description = "Moves a few classes to other short routes, or changes a few link weights, so "
                   "as to relieve "
                   "the worst queue, then the next worst, and so on. The search is a heuristic, "
                   "and a full analysis verifies what "
                   "it finds.",
    .examples = "buftail optimize network.graphml --traffic traffic.csv --max-changes 3\n"
                "buftail optimize model.graphml --weights --buffer 50ms --under-failures\n"
                "buftail optimize model.graphml --target 2 --write-scenario plan.csv",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = optimize,
    .reroutes = always_reroutes,
};

buftail_result *buftail_optimize(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &optimize_command, model, NULL);
}
