#include "reports/commands/analyze.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "evaluate/exponents/coverage.h"

static const buftail_option options[] = {
    {.shared = queue_options},
    {.shared = exponent_gate_options},
    {.shared = search_options},
    MODEL_OPTIONS,
    {0},
};

static buftail_result *analyze(buftail_context *ctx, const buftail_model *model) {
    if (!check_exponents_hold(ctx, model, option_given(ctx, "min-exponent")))
        return NULL;
    struct analyzed_network *analyzed = allocate(ctx, 1, sizeof *analyzed);
    if (!analyzed)
        return NULL;
    analyzed->partial = option_given(ctx, "queue");
    analyzed->network = network_build(ctx, model, 0);
    if (analyzed->network)
        analyzed->analysis = analyze_chosen_queues(ctx, analyzed->network);
    struct measure_request limits = WITHOUT_LIMITS(BY_EXPONENT);
    limits.min_exponent = option_number(ctx, "min-exponent");
    if (analyzed->analysis &&
        judge_evaluation(ctx, &limits, &(struct evaluation){.analysis = analyzed->analysis}, false,
                         &analyzed->gates))
        warn_of_failed_gates(ctx, &analyzed->gates);
    return result_new(ctx, &analyze_kind, analyzed);
}

const buftail_command analyze_command = {
    .name = "analyze",
    .argument = "NETWORK.graphml",
    .summary = "Find every queue's tail exponent, and the sessions that cause it",
    .description =
        "Finds, for every queue, the likeliest set of long sessions that overloads it, allowing "
        "for the queues upstream that throttle them. The sum of their betas is the tail exponent "
        "K: the chance of a backlog above z falls as z^-K, so doubling a large buffer divides the "
        "chance of overflow by 2^K. A small exponent means long overloads. It does not rank loss: "
        "see 'risk'.\n"
        "Traffic comes from --traffic, from the network file itself, or from --gravity.",
    .examples = "buftail analyze network.graphml --traffic traffic.csv\n"
                "buftail analyze network.graphml --gravity 0.6 --rate 10M --beta 0.3 -o out.json\n"
                "buftail analyze network.graphml --traffic traffic.csv --min-exponent 2",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .study_model = analyze,
};

buftail_result *buftail_analyze(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &analyze_command, model, NULL);
}
