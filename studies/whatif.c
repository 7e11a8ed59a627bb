#include "studies/whatif.h"

#include "topology/states/unroutable.h"

#include <stdlib.h>

/* Lost traffic decides first, then the worst queue, then the other queues. */
static enum verdict judge(const struct comparison *comparison) {
    enum trend worst = comparison_trend(comparison);
    const int *counts = comparison->counts;
    if (comparison->after.network->unroutable_count > 0 || worst == TREND_WORSE)
        return VERDICT_WORSE;
    if (worst == TREND_BETTER)
        return VERDICT_BETTER;
    if (counts[QUEUE_WORSE] > 0)
        return counts[QUEUE_BETTER] > 0 ? VERDICT_MIXED : VERDICT_WORSE;
    if (counts[QUEUE_BETTER] > 0)
        return VERDICT_BETTER;
    return counts[QUEUE_UNDECIDED] > 0 ? VERDICT_UNDECIDED : VERDICT_SAME;
}

static void relay_progress(void *ctx, const char *task, size_t done, size_t total) {
    (void)task;
    report_progress(ctx, "studying the baseline", done, total);
}

/* Buffers on either side will do, since a change may give or take them. */
static bool check_measure(buftail_context *ctx, const struct whatif *whatif, double window_length) {
    const struct comparison *comparison = &whatif->comparison;
    const struct network *network = comparison->after.network;
    if (window_length > 0 &&
        (!network->model->history || comparison->request.measure != BY_OVERFLOW))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--best-window ranks the times of the week by overflow, so it needs %s",
                    network->model->history ? "--measure overflow"
                                            : "traffic over time; give --series or --counters");
    bool sets_buffer = false, has_buffer = false;
    for (int i = 0; i < whatif->scenario.count; i++)
        sets_buffer |= whatif->scenario.changes[i].kind == CHANGE_SET_BUFFER;
    if (sets_buffer && comparison->request.measure != BY_OVERFLOW)
        warn_user(ctx, "a buffer does not move the %s; --measure overflow shows what it does",
                  study_measure_name(comparison->request.measure));
    for (int q = 0; q < network->queue_count; q++)
        has_buffer |= isfinite(network->queues[q].buffer);
    return !needs_overflow(&comparison->request) ||
           require_buffers(ctx, has_buffer ? network : comparison->before.network);
}

/* Both models are routed before either is searched, so that a wrong change fails at once.
 * Warnings concern the changed model alone. */
static bool compare(buftail_context *ctx, const buftail_model *model,
                    const struct whatif_request *request, struct whatif *whatif) {
    struct evaluation *before = &whatif->comparison.before, *after = &whatif->comparison.after;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    buftail_on_progress(&quiet, relay_progress, ctx);
    if (evaluation_route(&quiet, model, 0, before))
        after->own_model = scenario_apply(ctx, &whatif->scenario, model, &request->reading);
    whatif->comparison.request = request->evaluation.measure;
    whatif->comparison.min_probability = request->evaluation.sampling.min_probability;
    return evaluation_route(ctx, after->own_model, NETWORK_SURVIVE_FAILURES, after) &&
           check_measure(ctx, whatif, request->window_length) &&
           evaluate(ctx, &request->evaluation, after) &&
           evaluate(&quiet, &request->evaluation, before) &&
           compare_evaluations(ctx, &whatif->comparison);
}

static bool follow_availability(buftail_context *ctx, const struct whatif_request *request,
                                struct whatif *whatif) {
    const struct network *before = whatif->comparison.before.network,
                         *after = whatif->comparison.after.network;
    struct evaluation_request asked = request->evaluation;
    double limit = asked.measure.min_availability;
    if (!isnan(limit)) {
        asked.measure.measure = BY_OVERFLOW;
        asked.bounds_missing = true;
        if (!require_failure_rates(ctx, after->model, "--min-availability"))
            return false;
    } else if (request->skips_availability || !has_failure_rates(before->model) ||
               before->model->class_count == 0 || after->model->class_count == 0) {
        return true;
    } else if (before->model->is_measured) {
        warn_user(ctx, "availability is not compared, as counters do not say where traffic goes "
                       "after a failure; 'demands' writes a table for --series that does");
        return true;
    } else if (!needs_overflow(&asked.measure) && after->model->node_count > MOST_CONNECTED_NODES) {
        warn_user(ctx,
                  "with more than %d nodes, availability is compared only by --measure overflow",
                  MOST_CONNECTED_NODES);
        return true;
    }
    if (!compare_availability(ctx, before, after, &asked, &whatif->availability))
        return false;
    if (!isnan(limit))
        whatif->gates.of[AVAILABILITY_GATE] = judge_pairs(&whatif->availability.after, limit);
    return true;
}

static bool conclude(buftail_context *ctx, const struct whatif_request *request,
                     struct whatif *whatif) {
    const struct evaluation *after = &whatif->comparison.after;
    int lost = after->network->unroutable_count;
    whatif->verdict = judge(&whatif->comparison);
    if (lost > 0)
        warn_user(ctx, "the changes leave %d class%s without a path, with a load of %s", lost,
                  lost == 1 ? "" : "es",
                  format_quantity(unroutable_load(after->network), QUANTITY_RATE).text);
    /* A node that a new network lacks is no excuse: it may only have been renamed. */
    bool stranded = whatif->scenario.new_network ? lost > 0 : strands_traffic(after->network);
    if (!judge_evaluation(ctx, &request->evaluation.measure, after, stranded, &whatif->gates))
        return false;
    if (!follow_availability(ctx, request, whatif))
        return false;
    warn_of_failed_gates(ctx, &whatif->gates);
    whatif->windows.length = request->window_length;
    return request->window_length == 0 ||
           rank_windows(ctx, &request->evaluation, after, &whatif->windows);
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
    availability_change_free(&whatif->availability);
    comparison_free(&whatif->comparison);
    scenario_free(&whatif->scenario);
    free(whatif);
}
