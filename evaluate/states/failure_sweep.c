#include "evaluate/states/failure_sweep.h"

#include "evaluate/states/survey.h"
#include "evaluate/states/throughput_sweep.h"
#include "evaluate/utilisation.h"
#include "support/order.h"
#include "topology/states/faults.h"

#include <stdlib.h>

static bool study_intact(buftail_context *ctx, struct failure_sweep *failures) {
    const struct evaluation_request *request = &failures->request;
    bool by_exponent = request->measure.measure == BY_EXPONENT;
    failures->has_exponents = by_exponent || !isnan(request->measure.min_exponent) ||
                              !class_without_exponent(failures->network->model);
    if (needs_overflow(&request->measure) && !require_buffers(ctx, failures->network))
        return false;
    if (by_exponent && failures->by_queue)
        failures->analysis = analysis_run(ctx, failures->network, request->search);
    else
        warn_of_mixed_units(ctx, failures->network);
    if (failures->by_queue)
        failures->worst_cases = worst_cases_new(ctx, failures->network);
    return keep_going(ctx);
}

static void note_overflow(struct failure_sweep *failures, const struct state_overflow *found,
                          struct outage_result *result) {
    int harmed = found->harmed.queue;
    result->overflow = found->worst;
    result->gated = found->gated;
    if (failures->request.measure.measure != BY_OVERFLOW)
        return;
    result->harm = (struct harm){.queue = NONE};
    if (harmed != NONE) {
        double before = failures->intact_overflows[harmed].overflow.value,
               after = found->harmed.judged.overflow.value;
        result->harm = (struct harm){harmed, before, after, after - before};
    }
}

/* While the results are in the order of the outages. By overflow it also replaces their harms and
 * the causes of the worst cases. */
static bool sample_outages(buftail_context *ctx, struct failure_sweep *failures) {
    int count = failures->network->named_count;
    bool by_queue = failures->by_queue && failures->request.measure.measure == BY_OVERFLOW;
    struct arena arena = {0};
    failures->intact_overflows = allocate(ctx, (size_t)count, sizeof *failures->intact_overflows);
    struct overflow_sweep sweep = {.states = &failures->states,
                                   .request = failures->request,
                                   .intact = failures->intact_overflows};
    bool done = sweep.intact && ARENA_ARRAY(ctx, &arena, sweep.of_state, failures->states.count) &&
                (!by_queue || ARENA_ARRAY(ctx, &arena, sweep.of_queue, count)) &&
                sweep_overflow(ctx, &sweep);
    for (int state = 0; done && state < failures->states.count; state++)
        note_overflow(failures, &sweep.of_state[state],
                      state == INTACT ? &failures->intact : &failures->results[state - 1]);
    for (int q = 0; done && by_queue && q < count; q++)
        if (sweep.of_queue[q].state != NONE) {
            set_cause(&failures->worst_cases[q], &failures->network->queues[q],
                      sweep.of_queue[q].judged.load, sweep.of_queue[q].state - 1);
            failures->worst_cases[q].overflow = sweep.of_queue[q].judged.overflow;
        }
    arena_free(&arena);
    return done;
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
static struct ranked_result rank_of(const struct failure_sweep *failures,
                                    const struct outage_result *result) {
    double lost = without_noise(result->unroutable_load);
    if (failures->by_likelihood)
        return (struct ranked_result){{isnan(result->probability),
                                       -without_noise(fmax(0, result->expected_harm)), -lost,
                                       -result->harm.amount},
                                      *result};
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

static void note_likelihoods(struct failure_sweep *failures) {
    const buftail_model *model = failures->network->model;
    double total = 0;
    for (int c = 0; c < model->class_count; c++)
        total += model->classes[c].load;
    for (int i = 0; i < failures->states.outages.count; i++) {
        struct outage_result *result = &failures->results[i];
        double lost = total > 0 ? result->unroutable_load / total : 0;
        result->probability = outage_probability(model, result->outage);
        result->expected_harm = result->probability * (result->harm.amount + lost);
    }
}

static bool rank_results(buftail_context *ctx, struct failure_sweep *failures) {
    int count = failures->states.outages.count;
    struct ranked_result *ranked = allocate(ctx, (size_t)count, sizeof *ranked);
    if (!ranked)
        return false;
    note_likelihoods(failures);
    for (int i = 0; i < count; i++)
        ranked[i] = rank_of(failures, &failures->results[i]);
    qsort(ranked, (size_t)count, sizeof *ranked, by_keys);
    for (int i = 0; i < count; i++)
        failures->results[i] = ranked[i].result;
    free(ranked);
    return true;
}

static bool judge_gates(buftail_context *ctx, struct failure_sweep *failures) {
    const struct measure_request *limits = &failures->request.measure;
    const struct outage_result *worst = &failures->intact, *results = failures->results;
    struct exponent_range weakest = worst->weakest.exponent;
    double tie_cost = worst->weakest.tie_cost;
    for (const struct outage_result *result = results;
         result < results + failures->states.outages.count; result++) {
        weakest = range_least(weakest, result->weakest.exponent);
        tie_cost = fmin(tie_cost, result->weakest.tie_cost);
        failures->stranding_count += result->strands_traffic;
        if (is_nearer_to_failing(&result->gated.judged, &worst->gated.judged, limits->max_overflow))
            worst = result;
    }
    failures->gates.of[EXPONENT_GATE] =
        judge_exponent(limits, weakest, tie_cost, failures->stranding_count > 0);
    if (isnan(limits->max_overflow))
        return true;
    const char *where = failures->network->queues[worst->gated.queue].name;
    if (worst->outage)
        where = arena_format(ctx, &failures->states.outages.arena, "%s when %s fails", where,
                             worst->outage->name);
    if (where)
        failures->gates.of[OVERFLOW_GATE] =
            judge_overflow(limits, &worst->gated.judged, where, failures->stranding_count > 0);
    return where != NULL;
}

static bool judge_throughputs(buftail_context *ctx, struct failure_sweep *failures) {
    struct slowest_class slowest;
    int state;
    if (!limits_throughput(&failures->request.measure))
        return true;
    if (!sweep_throughput(ctx, &failures->states, &failures->request, &slowest, &state))
        return false;
    struct outages *outages = &failures->states.outages;
    const char *when = state == INTACT ? ""
                                       : arena_format(ctx, &outages->arena, " when %s fails",
                                                      outages->items[state - 1].name);
    if (when)
        failures->gates.of[THROUGHPUT_GATE] = judge_throughput(&failures->request.measure, &slowest,
                                                               when, failures->stranding_count > 0);
    return when != NULL;
}

static bool find_worst_cases(buftail_context *ctx, struct failure_sweep *failures) {
    if (failures->analysis && !worst_cases_search(ctx, failures->worst_cases, &failures->states,
                                                  failures->request.search))
        return false;
    if (failures->worst_cases)
        worst_cases_sort(failures->worst_cases, failures->network->named_count);
    return true;
}

bool sweep_failures(buftail_context *ctx, struct failure_sweep *failures) {
    failures->network = failures->states.intact;
    failures->results =
        allocate(ctx, (size_t)failures->states.outages.count, sizeof *failures->results);
    return failures->results && study_intact(ctx, failures) && survey_outages(ctx, failures) &&
           (!needs_overflow(&failures->request.measure) || sample_outages(ctx, failures)) &&
           find_worst_cases(ctx, failures) && rank_results(ctx, failures) &&
           judge_gates(ctx, failures) && judge_throughputs(ctx, failures);
}

void failure_sweep_free(struct failure_sweep *failures) {
    for (int i = 0; failures->results && i < failures->states.outages.count; i++)
        free(failures->results[i].unroutable);
    free(failures->results);
    free(failures->worst_cases);
    free(failures->intact_overflows);
    states_free(&failures->states);
    analysis_free(failures->analysis);
    *failures = (struct failure_sweep){0};
}

double outage_badness(const struct failure_sweep *failures, const struct outage_result *result) {
    enum study_measure measure = failures->request.measure.measure;
    if (measure == BY_EXPONENT)
        return -result->weakest.exponent.lower;
    return measure == BY_OVERFLOW ? result->overflow.judged.overflow.value
                                  : without_noise(result->peak_utilisation);
}

const struct outage_result *worst_outage(const struct failure_sweep *failures) {
    const struct outage_result *worst = NULL;
    for (int i = 0; i < failures->states.outages.count; i++)
        if (!worst ||
            outage_badness(failures, &failures->results[i]) > outage_badness(failures, worst))
            worst = &failures->results[i];
    return worst;
}

bool is_worse_than_intact(const struct failure_sweep *failures,
                          const struct outage_result *result) {
    const struct outage_result *intact = &failures->intact;
    enum study_measure measure = failures->request.measure.measure;
    if (measure == BY_EXPONENT)
        return cheaper(result->weakest.exponent.lower, intact->weakest.exponent.lower);
    if (measure == BY_UTILISATION)
        return utilisation_trend(intact->peak_utilisation, result->peak_utilisation) == TREND_WORSE;
    return probability_trend(figure_range(intact->overflow.judged.overflow),
                             figure_range(result->overflow.judged.overflow),
                             failures->request.sampling.min_probability) == TREND_WORSE;
}

const char *worst_case_cause(const struct failure_sweep *failures, const struct worst_case *worst) {
    bool blameless = failures->analysis ? isinf(worst->exponent.upper) : !(worst->load > 0);
    return blameless ? NULL : failures->states.outages.items[worst->outage].name;
}
