#include "studies/size/orders/trial.h"

#include "evaluate/states/overflow_sweep.h"
#include "studies/size/size.h"
#include "topology/loads/variant.h"

/* A direction whose quick estimate is below this share of the other's is not sampled. */
static const double RIVAL_SHARE = 0.03;

/* The check of the whole network needs only a verdict, and an overflow is sampled on while its
 * interval holds the target. So it starts coarsely, and neglects this share of the target. */
static const double CHECK_PRECISION = 0.5, CHECK_FLOOR = 0.1;

static void fit_link(struct link *link, const struct fitting *fitting) {
    if (fitting->members == link_members(link) && fitting->speed == member_capacity(link))
        return;
    if (fitting->speed != member_capacity(link) || fitting->members == 1)
        link->failed_members = 0;
    link->capacity = fitting->speed * fitting->members;
    link->members = fitting->members > 1 ? fitting->members : 0;
    link->min_members = link->min_members < link->members ? link->min_members : link->members;
    link->member_srlgs = link->members > 0 ? link->member_srlgs : NULL;
}

/* Without a fitting it never queues. */
static void fit_site(buftail_model *model, const struct site *site, const struct fitting *fitting) {
    if (site->node != NONE)
        model->nodes[site->node].capacity = fitting ? fitting->speed : INFINITY;
    for (int i = 0; i < 2 && site->links[i] != NONE; i++) {
        if (fitting)
            fit_link(&model->links[site->links[i]], fitting);
        else
            model->links[site->links[i]].capacity = INFINITY;
    }
}

buftail_model *trial_model(buftail_context *ctx, const struct trial *trial) {
    const struct order_plan *plan = trial->plan;
    buftail_model *model = model_copy(ctx, plan->network->model);
    if (!model)
        return NULL;
    for (int c = 0; c < model->class_count; c++) {
        struct traffic_class *traffic = &model->classes[c];
        double factor = pow(1 + plan->class_growth[c], trial->time / 12.0);
        traffic->load = feasible_load(traffic, factor * traffic->load);
    }
    for (const struct site *site = plan->sites; site < plan->sites + plan->site_count; site++) {
        if (site == trial->site)
            fit_site(model, site, &trial->fitting);
        else if (trial->surroundings == AMONG_PLANNED)
            fit_site(model, site, fitting_in(site, trial->planned_month));
        else if (trial->surroundings == ON_ITS_OWN && !site->is_parallel)
            fit_site(model, site, NULL);
    }
    return model;
}

/* A zeroed one may be freed. */
struct routed_trial {
    const struct trial *trial;
    struct arena arena;
    struct evaluation evaluation;
    bool *wanted;
    double *quick;
    struct judged_queue *judged;
    struct verdict *verdicts; /* like the others, for each queue */
};

static bool is_at(const struct site *site, const struct queue *queue) {
    return queue->link == NONE ? queue->node == site->node
                               : queue->link == site->links[0] || queue->link == site->links[1];
}

static bool route_trial(buftail_context *ctx, struct routed_trial *run) {
    run->evaluation.own_model = trial_model(ctx, run->trial);
    if (!evaluation_route(ctx, run->evaluation.own_model, 0, &run->evaluation))
        return false;
    const struct network *network = run->evaluation.network;
    bool ready = ARENA_ARRAY(ctx, &run->arena, run->wanted, network->queue_count) &&
                 ARENA_ARRAY(ctx, &run->arena, run->quick, network->queue_count) &&
                 ARENA_ARRAY(ctx, &run->arena, run->judged, network->queue_count) &&
                 ARENA_ARRAY(ctx, &run->arena, run->verdicts, network->queue_count);
    for (int q = 0; ready && q < network->named_count; q++)
        run->wanted[q] = is_reported(network, q) &&
                         (!run->trial->site || is_at(run->trial->site, &network->queues[q]));
    return ready;
}

static void end_trial(struct routed_trial *run) {
    evaluation_free(&run->evaluation);
    arena_free(&run->arena);
}

/* Returns the highest estimate. */
static double screen_wanted(buftail_context *ctx, struct routed_trial *run) {
    const struct measure_request *limits = &run->trial->plan->request.size.overflow.measure;
    const struct network *network = run->evaluation.network;
    struct screening *found;
    double highest = 0;
    bool screened = ARENA_ARRAY(ctx, &run->arena, found, network->queue_count) &&
                    screen_queues(ctx, network, run->wanted, true, &limits->scope, found);
    for (int q = 0; screened && q < network->named_count; q++) {
        run->quick[q] = run->wanted[q] ? quick_over_limit(limits, &found[q].in_network) : 0;
        highest = fmax(highest, run->quick[q]);
    }
    return highest;
}

double estimate_trial(buftail_context *ctx, const struct trial *trial) {
    struct routed_trial run = {.trial = trial};
    double estimate = trial->plan->request.size.measure == BY_OVERFLOW && route_trial(ctx, &run)
                          ? screen_wanted(ctx, &run)
                          : NAN;
    end_trial(&run);
    return estimate;
}

static struct evaluation_request sampling_of(const struct trial *trial) {
    struct evaluation_request request = trial->plan->request.size.overflow;
    request.sampling.threads = trial->site ? 1 : request.sampling.threads;
    request.search = (struct analysis_request){.effort = request.sampling.effort,
                                               .threads = request.sampling.threads};
    request.overflow_only = true;
    request.is_tentative = !trial->is_precise;
    request.measure.max_overflow *= trial->has_margin ? SEED_PROOF_SHARE : 1;
    if (trial->is_coarse && isnan(request.measure.max_loss)) {
        request.sampling.precision = fmax(request.sampling.precision, CHECK_PRECISION);
        request.sampling.min_probability = CHECK_FLOOR * request.measure.max_overflow;
    }
    return request;
}

static void note_figures(struct routed_trial *run, int queue, const struct judged_queue *judged) {
    const struct measure_request *limits = &run->trial->plan->request.size.overflow.measure;
    struct judged_queue lowest = *judged;
    lowest.overflow.value = judged->overflow.low;
    lowest.loss_rate.value = judged->loss_rate.low;
    run->judged[queue] = *judged;
    run->verdicts[queue] =
        (struct verdict){value_over_limit(limits, &lowest), value_over_limit(limits, judged),
                         upper_over_limit(limits, judged), NULL};
}

static bool sample_intact(buftail_context *ctx, struct routed_trial *run) {
    int count = run->evaluation.network->named_count;
    if (run->trial->site && run->trial->surroundings == ON_ITS_OWN &&
        !run->trial->site->is_tried_in_place) {
        double highest = screen_wanted(ctx, run);
        for (int q = 0; q < count; q++)
            run->wanted[q] &= run->quick[q] >= RIVAL_SHARE * highest;
    }
    struct evaluation_request request = sampling_of(run->trial);
    request.search.wanted = run->wanted;
    if (!evaluate(ctx, &request, &run->evaluation))
        return false;
    for (int q = 0; q < count; q++)
        if (run->wanted[q])
            note_figures(run, q, &run->evaluation.judged[q]);
    return true;
}

static bool sample_failures(buftail_context *ctx, struct routed_trial *run) {
    const struct network *network = run->evaluation.network;
    struct state_list states = {0};
    struct overflow_sweep sweep = {
        .states = &states, .request = sampling_of(run->trial), .by_limits = true};
    bool swept = ARENA_ARRAY(ctx, &run->arena, sweep.intact, network->queue_count) &&
                 ARENA_ARRAY(ctx, &run->arena, sweep.of_queue, network->queue_count) &&
                 list_states(ctx, network, LINK_FAILURES, &states) && sweep_overflow(ctx, &sweep);
    for (int q = 0; swept && q < network->named_count; q++) {
        if (sweep.of_queue[q].state == NONE)
            continue;
        note_figures(run, q, &sweep.of_queue[q].judged);
        run->verdicts[q].failure = state_name(ctx, &run->arena, &states, sweep.of_queue[q].state);
    }
    states_free(&states);
    return swept;
}

/* An exponent or a utilisation asks for a capacity, which needs no sampling. */
static bool compare_with_peaks(buftail_context *ctx, struct routed_trial *run) {
    struct size_request request = run->trial->plan->request.size;
    request.ports = (struct ports){0};
    request.budget = request.growth = NAN;
    request.under_failures &= !run->trial->is_intact;
    request.analysis.threads = run->trial->site ? 1 : request.analysis.threads;
    struct sizing *sizing = sizing_run(ctx, run->evaluation.own_model, &request);
    for (int q = 0; sizing && q < sizing->network->named_count; q++) {
        const struct queue_need *need = &sizing->needs[q];
        double ratio = need->enough / sizing->network->queues[q].capacity;
        run->verdicts[q] = (struct verdict){
            need->peak.bounded ? 0 : ratio, ratio, ratio,
            need->cause ? arena_format(ctx, &run->arena, "%s", need->cause) : NULL};
    }
    sizing_free(sizing);
    return keep_going(ctx);
}

static bool judge_trial(buftail_context *ctx, struct routed_trial *run) {
    const struct size_request *request = &run->trial->plan->request.size;
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    if (!route_trial(&quiet, run))
        return false;
    if (request->measure != BY_OVERFLOW)
        return compare_with_peaks(&quiet, run);
    return request->under_failures && !run->trial->is_intact ? sample_failures(&quiet, run)
                                                             : sample_intact(&quiet, run);
}

static struct verdict worst_at(const struct routed_trial *run, const struct site *site) {
    struct verdict worst = {0};
    for (int q = 0; q < run->evaluation.network->named_count; q++) {
        const struct verdict *own = &run->verdicts[q];
        if (is_at(site, &run->evaluation.network->queues[q]))
            worst = (struct verdict){fmax(worst.low, own->low), fmax(worst.value, own->value),
                                     fmax(worst.high, own->high),
                                     own->high > worst.high ? own->failure : worst.failure};
    }
    return worst;
}

struct verdict judge_site(buftail_context *ctx, const struct trial *trial, struct arena *arena) {
    struct routed_trial run = {.trial = trial};
    struct verdict verdict = {INFINITY, INFINITY, INFINITY, NULL};
    if (judge_trial(ctx, &run))
        verdict = worst_at(&run, trial->site);
    verdict.failure =
        arena && verdict.failure ? arena_format(ctx, arena, "%s", verdict.failure) : NULL;
    end_trial(&run);
    return verdict;
}

bool judge_network(buftail_context *ctx, const struct trial *trial, struct verdict *verdicts,
                   struct judged_queue *queues) {
    struct routed_trial run = {.trial = trial};
    bool judged = judge_trial(ctx, &run);
    for (int s = 0; judged && s < trial->plan->site_count; s++) {
        verdicts[s] = worst_at(&run, &trial->plan->sites[s]);
        verdicts[s].failure = NULL;
    }
    for (int q = 0; judged && queues && q < run.evaluation.network->named_count; q++)
        queues[q] = run.judged[q];
    end_trial(&run);
    return judged;
}
