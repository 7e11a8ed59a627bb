/* Annealing judges each queue on its own. So a full analysis checks what it finds, and the routing
 * stays as it was if that shows it to be worse. */
#include "studies/optimize/optimize.h"

#include "evaluate/states/weighted.h"
#include "evaluate/utilisation.h"
#include "studies/optimize/by_exponent.h"
#include "studies/optimize/peak_bound.h"
#include "studies/optimize/route_space.h"
#include "studies/optimize/weight_search.h"
#include "topology/scenario/links.h"

#include <stdlib.h>

static bool set_weights(buftail_context *ctx, struct optimization *optimization,
                        buftail_model *model) {
    struct link_edit *edits = link_edits_new(ctx, model->link_count);
    for (int d = 0; edits && d < 2 * model->link_count; d++) {
        if (isfinite(optimization->weights[d]))
            edits[d / 2].weight[d % 2] = optimization->weights[d];
        if (optimization->weights[d] != direction_weight(model, d))
            optimization->changed[optimization->change_count++] = d;
    }
    bool set = edits && link_edits_apply(ctx, model, edits);
    free(edits);
    return set;
}

static bool change_weights(buftail_context *ctx, struct optimization *optimization,
                           buftail_model *model, bool *finished) {
    size_t count = 2 * (size_t)model->link_count;
    optimization->weights = allocate(ctx, count, sizeof *optimization->weights);
    optimization->changed = allocate(ctx, count, sizeof *optimization->changed);
    return optimization->weights && optimization->changed &&
           search_weights(ctx, optimization->comparison.before.network, &optimization->request,
                          optimization->peak_bound, optimization->weights, finished) &&
           set_weights(ctx, optimization, model);
}

static bool change_routes(buftail_context *ctx, struct optimization *optimization,
                          buftail_model *model, bool *finished) {
    const struct network *network = optimization->comparison.before.network;
    struct candidates *candidates = candidates_new(ctx, network, &optimization->request);
    int *choices = allocate(ctx, (size_t)model->class_count, sizeof *choices);
    optimization->changed = allocate(ctx, (size_t)model->class_count, sizeof(int));
    bool done = candidates && choices && optimization->changed &&
                anneal_routes(ctx, network, &optimization->request, candidates, choices, finished);
    for (int c = 0; done && c < model->class_count; c++) {
        if (choices[c] == 0)
            continue;
        done = take_candidate(ctx, candidates, c, choices[c], model);
        optimization->changed[optimization->change_count++] = c;
    }
    free(choices);
    candidates_free(candidates);
    return done;
}

/* No search may gain by a missing buffer. */
static struct evaluation_request evaluation_of(const struct optimize_request *request) {
    return (struct evaluation_request){.search = request->search,
                                       .measure = request->measure,
                                       .sampling = request->sampling,
                                       .unexplored = request->unexplored,
                                       .bounds_missing = true};
}

static bool evaluate_side(buftail_context *ctx, const struct evaluation_request *request,
                          struct evaluation *side) {
    return (request->measure.over_all_states ? evaluate_over_states : evaluate)(ctx, request, side);
}

static void free_sweep(struct failure_sweep *failures) {
    if (failures)
        failure_sweep_free(failures);
    free(failures);
}

static struct failure_sweep *sweep_link_failures(buftail_context *ctx,
                                                 const struct network *network,
                                                 const struct optimize_request *request) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct failure_sweep *failures = allocate(ctx, 1, sizeof *failures);
    if (!failures || !list_states(ctx, network, LINK_FAILURES, &failures->states))
        return failures;
    failures->request = evaluation_of(request);
    if (failures->states.outages.count == 0)
        fail_at(ctx, (struct origin){.file = network->model->path},
                "the network has no link to take out; drop --under-failures");
    else
        sweep_failures(&quiet, failures);
    return failures;
}

static bool analyse_changes(buftail_context *ctx, struct optimization *optimization) {
    struct evaluation_request request = evaluation_of(&optimization->request);
    struct evaluation *after = &optimization->comparison.after;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    if (!evaluation_route(&quiet, after->own_model, 0, after) ||
        !evaluate_side(&quiet, &request, after))
        return false;
    if (optimization->request.under_failures)
        optimization->failures_after =
            sweep_link_failures(ctx, after->network, &optimization->request);
    return keep_going(ctx);
}

/* Higher is worse. */
static double worst_figure(const struct optimization *optimization, const struct evaluation *side,
                           const struct failure_sweep *failures) {
    enum study_measure measure = optimization->request.measure.measure;
    if (failures)
        return fmax(outage_badness(failures, &failures->intact),
                    outage_badness(failures, worst_outage(failures)));
    return measures[measure].badness((struct evaluated_queue){side, side->ranking[0]});
}

/* A sampled figure may rise by half its precision, since changes that relieve other queues also
 * change the samples of the worst. */
static bool got_worse(const struct optimization *optimization) {
    const struct optimize_request *request = &optimization->request;
    double before =
        worst_figure(optimization, &optimization->comparison.before, optimization->failures_before);
    double after =
        worst_figure(optimization, &optimization->comparison.after, optimization->failures_after);
    bool sampled = request->measure.measure == BY_OVERFLOW;
    if (sampled && after <= request->sampling.min_probability)
        return false;
    double slack = sampled ? request->sampling.precision / 2 : TIE_TOLERANCE;
    return after > before && (isinf(before) || after - before > slack * fabs(before));
}

static bool anneal(buftail_context *ctx, const buftail_model *model,
                   struct optimization *optimization) {
    const struct optimize_request *request = &optimization->request;
    struct evaluation *after = &optimization->comparison.after;
    bool finished = true;
    if (request->under_failures)
        optimization->failures_before =
            sweep_link_failures(ctx, optimization->comparison.before.network, request);
    after->own_model = keep_going(ctx) ? model_copy(ctx, model) : NULL;
    if (!after->own_model ||
        !find_peak_bound(ctx, optimization->comparison.before.network, request->by_weights,
                         request->search.effort, &optimization->peak_bound) ||
        !(request->by_weights ? change_weights : change_routes)(ctx, optimization, after->own_model,
                                                                &finished) ||
        !analyse_changes(ctx, optimization))
        return false;
    optimization->search = finished ? SEARCH_LOCAL : SEARCH_STOPPED;
    if (!got_worse(optimization))
        return true;
    free_sweep(optimization->failures_after);
    optimization->failures_after = NULL;
    optimization->change_count = 0;
    evaluation_free(after);
    after->own_model = model_copy(ctx, model);
    return analyse_changes(ctx, optimization);
}

static bool bound_worst_failure(buftail_context *ctx, struct optimization *optimization) {
    const struct failure_sweep *failures = optimization->failures_after;
    const struct outage_result *busiest = failures->results;
    for (int i = 1; i < failures->states.outages.count; i++)
        if (failures->results[i].peak_utilisation > busiest->peak_utilisation)
            busiest = &failures->results[i];
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct network *network = route_outage(&quiet, failures->network->model, busiest->outage);
    bool found = network && find_peak_bound(ctx, network, true, optimization->request.search.effort,
                                            &optimization->failure_peak_bound);
    network_free(network);
    return found;
}

static bool conclude(buftail_context *ctx, struct optimization *optimization) {
    if (optimization->failures_after)
        optimization->gates = optimization->failures_after->gates;
    else if (!judge_evaluation(ctx, &optimization->request.measure, &optimization->comparison.after,
                               false, &optimization->gates))
        return false;
    warn_of_failed_gates(ctx, &optimization->gates);
    return !optimization->failures_after || bound_worst_failure(ctx, optimization);
}

static bool run(buftail_context *ctx, const buftail_model *model,
                struct optimization *optimization) {
    const struct optimize_request *request = &optimization->request;
    struct comparison *comparison = &optimization->comparison;
    struct evaluation_request asked = evaluation_of(request);
    if (!evaluation_route(ctx, model, 0, &comparison->before) ||
        (needs_overflow(&request->measure) && !require_buffers(ctx, comparison->before.network)) ||
        !evaluate_side(ctx, &asked, &comparison->before))
        return false;
    bool searched = request->by_weights || request->measure.measure != BY_EXPONENT
                        ? anneal(ctx, model, optimization)
                        : move_classes_by_exponent(ctx, optimization) &&
                              evaluate(ctx, &asked, &comparison->after);
    return searched && compare_evaluations(ctx, comparison) && conclude(ctx, optimization);
}

struct optimization *optimization_run(buftail_context *ctx, const buftail_model *model,
                                      const struct optimize_request *request) {
    struct optimization *optimization = allocate(ctx, 1, sizeof *optimization);
    if (!optimization)
        return NULL;
    *optimization =
        (struct optimization){.request = *request,
                              .comparison = {.request = request->measure,
                                             .min_probability = request->sampling.min_probability},
                              .search = SEARCH_EXHAUSTIVE,
                              .peak_bound = NAN};
    if (run(ctx, model, optimization))
        return optimization;
    optimization_free(optimization);
    return NULL;
}

void optimization_free(struct optimization *optimization) {
    if (!optimization)
        return;
    free_sweep(optimization->failures_before);
    free_sweep(optimization->failures_after);
    comparison_free(&optimization->comparison);
    free(optimization->changed);
    free(optimization->weights);
    free(optimization);
}
