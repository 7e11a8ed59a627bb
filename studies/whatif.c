#include "studies/whatif.h"

#include "studies/unroutable.h"

#include <stdlib.h>

/* Lost traffic decides first, then the weakest exponent, then the other queues. */
static enum verdict judge(const struct comparison *comparison) {
    enum trend weakest = comparison_trend(comparison);
    const int *counts = comparison->counts;
    if (comparison->after.network->unroutable_count > 0 || weakest == TREND_WORSE)
        return VERDICT_WORSE;
    if (weakest == TREND_BETTER)
        return VERDICT_BETTER;
    if (counts[QUEUE_WORSE] > 0)
        return counts[QUEUE_BETTER] > 0 ? VERDICT_MIXED : VERDICT_WORSE;
    if (counts[QUEUE_BETTER] > 0)
        return VERDICT_BETTER;
    return counts[QUEUE_UNDECIDED] > 0 ? VERDICT_UNDECIDED : VERDICT_SAME;
}

static void relay_progress(void *ctx, const char *task, size_t done, size_t total) {
    (void)task;
    report_progress(ctx, "searching the baseline", done, total);
}

/* Both models are routed before either is searched, so that a wrong change fails at once.
 * Warnings concern the changed model alone. */
static bool compare(buftail_context *ctx, const buftail_model *model,
                    const struct whatif_request *request, struct whatif *whatif) {
    struct side *before = &whatif->comparison.before, *after = &whatif->comparison.after;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    buftail_on_progress(&quiet, relay_progress, ctx);
    before->network = network_build(&quiet, model, 0);
    after->model =
        before->network ? scenario_apply(ctx, &whatif->scenario, model, &request->reading) : NULL;
    if (after->model)
        after->network = network_build(ctx, after->model, NETWORK_SURVIVE_FAILURES);
    return side_search(ctx, after, request->analysis) &&
           side_search(&quiet, before, request->analysis) &&
           compare_sides(ctx, &whatif->comparison);
}

static bool conclude(buftail_context *ctx, const struct whatif_request *request,
                     struct whatif *whatif) {
    const struct side *after = &whatif->comparison.after;
    int lost = after->network->unroutable_count;
    whatif->verdict = judge(&whatif->comparison);
    if (lost > 0)
        warn_user(ctx, "the changes leave %d class%s without a path, with a load of %s", lost,
                  lost == 1 ? "" : "es",
                  format_quantity(unroutable_load(after->network), QUANTITY_RATE).text);
    /* A node that a new network lacks is no excuse: it may only have been renamed. */
    bool stranded = whatif->scenario.new_network ? lost > 0 : strands_traffic(after->network);
    return gate_of_analysis(ctx, request->gate, after->analysis, stranded, &whatif->gate);
}

struct whatif *whatif_run(buftail_context *ctx, const buftail_model *model,
                          struct scenario *scenario, const struct whatif_request *request) {
    struct whatif *whatif = allocate(ctx, 1, sizeof *whatif);
    if (!whatif)
        return NULL;
    whatif->scenario = *scenario;
    *scenario = (struct scenario){0};
    if (compare(ctx, model, request, whatif) && conclude(ctx, request, whatif))
        return whatif;
    whatif_free(whatif);
    return NULL;
}

void whatif_free(struct whatif *whatif) {
    if (!whatif)
        return;
    comparison_free(&whatif->comparison);
    scenario_free(&whatif->scenario);
    free(whatif);
}
