#include "reports/analyze.h"
#include "api/call.h"
#include "api/chosen_queues.h"
#include "support/options.h"

static buftail_result *analyze(buftail_context *ctx, const buftail_model *model) {
    struct analyzed_network *analyzed = allocate(ctx, 1, sizeof *analyzed);
    if (!analyzed)
        return NULL;
    analyzed->partial = option_given(ctx, "queue");
    analyzed->network = network_build(ctx, model, 0);
    if (analyzed->network)
        analyzed->analysis = analyze_chosen_queues(ctx, analyzed->network);
    if (analyzed->analysis)
        analyzed->gate = judge_gate(ctx, weakest_range(analyzed->analysis), false);
    return result_new(ctx, &analyze_kind, analyzed);
}

buftail_result *buftail_analyze(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, analyze);
}
