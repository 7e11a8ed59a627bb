#include "studies/failures/failures.h"

#include "evaluate/utilisation.h"
#include "studies/failures/overflow.h"
#include "studies/failures/survey.h"
#include "support/order.h"

#include <stdlib.h>

static bool choose_outages(buftail_context *ctx, const buftail_model *model,
                           struct failures *failures) {
    const struct failures_request *request = &failures->request;
    struct outages *outages = &failures->outages;
    if (!(request->of_nodes ? list_node_outages : list_link_outages)(ctx, model, outages))
        return false;
    if (outages->count == 0)
        return fail_at(ctx, (struct origin){.file = model->path},
                       "the network has no link to take out; use --nodes to take out its nodes");
    failures->whole_count = outages->count;
    outages->count = 0;
    for (int i = 0; i < failures->whole_count; i++)
        if (i % request->shard_count == request->shard - 1)
            outages->items[outages->count++] = outages->items[i];
    failures->results = allocate(ctx, (size_t)outages->count, sizeof *failures->results);
    return failures->results != NULL;
}

static bool has_heavy_bursts(const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (model->classes[c].model == TRAFFIC_BURSTS && isfinite(model->classes[c].beta))
            return true;
    return false;
}

static bool study_intact(buftail_context *ctx, struct failures *failures) {
    const struct failures_request *request = &failures->request;
    bool by_exponent = request->measure.measure == BY_EXPONENT;
    failures->has_exponents = by_exponent || !isnan(request->gate.min_exponent) ||
                              !has_heavy_bursts(failures->network->model);
    if (needs_overflow(&request->measure) && !require_buffers(ctx, failures->network))
        return false;
    if (by_exponent && !request->scenarios_only)
        failures->analysis = analysis_run(ctx, failures->network, request->search);
    else
        warn_of_mixed_units(ctx, failures->network);
    if (!request->scenarios_only)
        failures->worst_cases = worst_cases_new(ctx, failures->network);
    return keep_going(ctx);
}

enum { RANK_KEYS = 4 };

/* Failures rank by rising keys. */
struct ranked_result {
    double keys[RANK_KEYS];
    struct outage_result result;
};

static int by_keys(const void *left, const void *right) {
    const struct ranked_result *a = left, *b = right;
    int sign = 0;
    for (int i = 0; i < RANK_KEYS && sign == 0; i++)
        sign = order_of(a->keys[i], b->keys[i]);
    return sign ? sign : a->result.outage->number - b->result.outage->number;
}

/* By exponent, the first failure has the least exponent if any lowers it, which scripts rely on.
 * But cutting traffic off earns no credit for the load that it takes away. */
static struct ranked_result rank_of(const struct failures *failures,
                                    const struct outage_result *result) {
    double lost = without_noise(result->unroutable_load);
    if (failures->request.measure.measure == BY_EXPONENT) {
        double exponent = result->weakest.exponent.lower;
        if (result->strands_traffic)
            exponent = fmin(exponent, failures->intact.weakest.exponent.lower);
        return (struct ranked_result){
            {exponent, -lost, -without_noise(result->weakest.utilisation)}, *result};
    }
    return (struct ranked_result){{result->strands_traffic ? -lost : 1,
                                   -outage_badness(failures, result), -result->harm.amount,
                                   -without_noise(result->peak_utilisation)},
                                  *result};
}

static bool rank_results(buftail_context *ctx, struct failures *failures) {
    int count = failures->outages.count;
    struct ranked_result *ranked = allocate(ctx, (size_t)count, sizeof *ranked);
    if (!ranked)
        return false;
    for (int i = 0; i < count; i++)
        ranked[i] = rank_of(failures, &failures->results[i]);
    qsort(ranked, (size_t)count, sizeof *ranked, by_keys);
    for (int i = 0; i < count; i++)
        failures->results[i] = ranked[i].result;
    free(ranked);
    return true;
}

static void judge_overflow_gate(buftail_context *ctx, struct failures *failures, bool stranded) {
    const struct measure_request *request = &failures->request.measure;
    const struct outage_result *worst = &failures->intact;
    if (!failures->intact_overflows)
        return;
    for (int i = 0; i < failures->outages.count; i++)
        if (is_nearer_to_failing(failures->results[i].gated.figure, worst->gated.figure,
                                 request->max_overflow))
            worst = &failures->results[i];
    const char *where = failures->network->queues[worst->gated.queue].name;
    if (worst->outage)
        where = arena_format(ctx, &failures->outages.arena, "%s when %s fails", where,
                             worst->outage->name);
    failures->overflow_gate =
        judge_overflow(ctx, request, gate_range(worst->gated.figure), where ? where : "", stranded);
}

static void judge_gates(buftail_context *ctx, struct failures *failures) {
    struct exponent_range weakest = failures->intact.weakest.exponent;
    double tie_cost = failures->intact.weakest.tie_cost;
    int stranding = 0, count = failures->outages.count;
    for (const struct outage_result *result = failures->results; result < failures->results + count;
         result++) {
        weakest = range_least(weakest, result->weakest.exponent);
        tie_cost = fmin(tie_cost, result->weakest.tie_cost);
        stranding += result->strands_traffic;
    }
    if (stranding > 0)
        warn_user(ctx, "%d of %d failures cut traffic off", stranding, count);
    failures->gate = gate_of_range(ctx, failures->request.gate, weakest, tie_cost, stranding > 0);
    judge_overflow_gate(ctx, failures, stranding > 0);
}

static bool find_worst_cases(buftail_context *ctx, struct failures *failures) {
    if (failures->analysis && !worst_cases_search(ctx, failures->worst_cases, failures->network,
                                                  &failures->outages, failures->request.search))
        return false;
    if (failures->worst_cases)
        worst_cases_sort(failures->worst_cases, failures->network->queue_count);
    return true;
}

struct failures *failures_run(buftail_context *ctx, const buftail_model *model,
                              const struct failures_request *request) {
    struct failures *failures = allocate(ctx, 1, sizeof *failures);
    if (!failures)
        return NULL;
    failures->request = *request;
    failures->network = network_build(ctx, model, 0);
    if (failures->network && choose_outages(ctx, model, failures) && study_intact(ctx, failures) &&
        survey_outages(ctx, failures) &&
        (!needs_overflow(&request->measure) || sample_outages(ctx, failures)) &&
        find_worst_cases(ctx, failures) && rank_results(ctx, failures)) {
        judge_gates(ctx, failures);
        return failures;
    }
    failures_free(failures);
    return NULL;
}

void failures_free(struct failures *failures) {
    if (!failures)
        return;
    for (int i = 0; failures->results && i < failures->outages.count; i++)
        free(failures->results[i].unroutable);
    free(failures->results);
    free(failures->worst_cases);
    free(failures->intact_overflows);
    outages_free(&failures->outages);
    analysis_free(failures->analysis);
    network_free(failures->network);
    free(failures);
}

double outage_badness(const struct failures *failures, const struct outage_result *result) {
    enum study_measure measure = failures->request.measure.measure;
    if (measure == BY_EXPONENT)
        return -result->weakest.exponent.lower;
    return measure == BY_OVERFLOW ? result->overflow.figure.value
                                  : without_noise(result->peak_utilisation);
}

const struct outage_result *worst_outage(const struct failures *failures) {
    const struct outage_result *worst = NULL;
    for (int i = 0; i < failures->outages.count; i++)
        if (!worst ||
            outage_badness(failures, &failures->results[i]) > outage_badness(failures, worst))
            worst = &failures->results[i];
    return worst;
}

bool is_worse_than_intact(const struct failures *failures, const struct outage_result *result) {
    const struct outage_result *intact = &failures->intact;
    enum study_measure measure = failures->request.measure.measure;
    if (measure == BY_EXPONENT)
        return cheaper(result->weakest.exponent.lower, intact->weakest.exponent.lower);
    if (measure == BY_UTILISATION)
        return utilisation_trend(intact->peak_utilisation, result->peak_utilisation) == TREND_WORSE;
    return probability_trend(figure_range(intact->overflow.figure),
                             figure_range(result->overflow.figure),
                             failures->request.sampling.min_probability) == TREND_WORSE;
}

const char *worst_case_cause(const struct failures *failures, const struct worst_case *worst) {
    bool blameless = failures->analysis ? isinf(worst->exponent.upper) : !(worst->load > 0);
    return blameless ? NULL : failures->outages.items[worst->outage].name;
}
