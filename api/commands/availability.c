#include "studies/availability.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "reports/commands/availability.h"

static const buftail_option options[] = {
    {.shared = availability_gate_options},
    {.shared = state_options},
    {.shared = scope_options},
    {.name = "effort",
     .help =
         "Multiply the work limits: on the states that are looked at, on those that are sampled, "
         "and on each sample"},
    {.shared = search_options},
    {.shared = sampling_options},
    MODEL_OPTIONS,
    {0},
};

static buftail_result *availability(buftail_context *ctx, const buftail_model *model) {
    struct evaluation_request request = read_evaluation_request(ctx, model);
    request.measure.measure = BY_OVERFLOW;
    if (!fit_request_to_model(ctx, model, &request.measure))
        return NULL;
    return result_new(ctx, &availability_kind, availability_run(ctx, model, &request));
}

const buftail_command availability_command = {
    .name = "availability",
    .argument = "NETWORK.graphml",
    .summary = "Find how much of the time each pair of sites is cut off or congested",
    .description =
        "Weighs single, double and further failures by their probability. Gives each pair's "
        "availability in nines and in minutes a year, each queue's overflow over all states, and "
        "the failures and components that cause most of the harm. Without traffic it gives "
        "connectivity alone.\n"
        "Failure rates come from the attributes 'mtbf' and 'mttr' of links and nodes, or from the "
        "options. What was not explored is part of every upper end. CSV has a row for each pair.",
    .examples =
        "buftail availability network.graphml --cuts-per-1000km 2 --mttr 8h\n"
        "buftail availability model.graphml --buffer 50ms --mtbf 180d --mttr 8h\n"
        "buftail availability model.graphml --risk-groups ducts.csv --min-availability 99.99%",
    .formats = "table|json|csv|html",
    .options = options,
    .study_model = availability,
    .reroutes = always_reroutes,
};

buftail_result *buftail_availability(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &availability_command, model, NULL);
}
