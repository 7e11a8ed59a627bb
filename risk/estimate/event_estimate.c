#include "risk/estimate/event_estimate.h"

#include "risk/estimate/mixture.h"
#include "risk/estimate/sample_figures.h"
#include "risk/quick/feeds.h"

#include <stdlib.h>

enum { MOST_ATTEMPTS = 5, FIRST_BATCHES = 3, MOST_LEARNING_BATCHES = 192 };

/* Approximations may cost this share of the precision, and never more than 2 %. */
static const double TOLERANCE_SHARE = 0.1, LOOSEST_TOLERANCE = 0.02;

/* For a precision of 0.2: about two seconds, in draws and steps. */
static const double USUAL_WORK = 4e7;

/* Beyond this many periods in one sample, the quick estimate has to do. */
static const double MOST_PERIODS = 3e5;

/* A certain overflow is still sampled, to divide its loss, until all but this share is lost. */
static const double LEAST_SHARE_KEPT = 1e-3;

static int free_threads(const struct estimate_request *request) {
    int sharing = request->unfinished ? *request->unfinished : 1,
        threads = request->sampling.threads / (sharing > 1 ? sharing : 1);
    return threads > 1 ? threads : 1;
}

static bool run_batches(struct estimation *estimation, double batches, bool learning) {
    struct sampling_run *run = &estimation->run;
    double before = run->sums.work;
    if (run->sums.samples > 0)
        batches = fmin(batches,
                       estimation->work_left / (before / (double)run->sums.samples * BATCH_SIZE));
    bool done = add_batches(estimation->ctx, run, (int64_t)fmax(1, ceil(batches)),
                            free_threads(estimation->request), learning);
    estimation->work_left -= run->sums.work - before;
    return done;
}

/* The samples may show that the plan rested on a wrong guess. Returns whether it has been revised.
 */
static bool revise_plan(struct estimation *estimation) {
    const struct sample_sums *sums = &estimation->run.sums;
    struct experiment_request *plan = &estimation->plan;
    double log_least = log(estimation->request->sampling.min_probability);
    double log_found = sums->hits > 0 ? log(sampled_chance(estimation).high)
                                      : fmin(plan->log_reference, estimation->experiment.log_guess);
    bool too_short =
        sums->undecided > 3 * plan->tolerance * sums->chance.sum && sums->hits >= FEWEST_HITS / 4;
    bool too_high = fmax(log_found, log_least) < plan->log_reference - 1.5;
    plan->horizon_factor *= too_short || (sums->hits == 0 && sums->undecided > 0) ? 8 : 1;
    if (too_high)
        plan->log_reference = fmax(log_found - 0.5, log_least);
    return too_short || too_high || (sums->hits == 0 && sums->undecided > 0);
}

/* Stages of doubling length adapt the mixture, until the rest of the work is small beside the
 * stage. Only the last one counts, since the others chose its mixture. */
static bool learn(struct estimation *estimation, bool may_revise, bool *revised) {
    struct sampling_run *run = &estimation->run;
    int batches = FIRST_BATCHES + estimation->experiment.tilts.count / 24;
    for (int stage = 0;; stage++, batches *= 2) {
        if (!run_batches(estimation, batches, true))
            return false;
        *revised = may_revise && !is_negligible(estimation) && revise_plan(estimation);
        bool spent =
            run->sums.work > estimation->work_left / 6 || batches > MOST_LEARNING_BATCHES / 2;
        if (*revised || is_negligible(estimation) || estimation->experiment.tilts.count == 1 ||
            (stage > 0 && (spent || sample_shortfall(estimation) < 10)))
            return true;
        if (!adapt_mixture(estimation->ctx, run))
            return false;
        batches /= spent ? 2 : 1;
        sampling_run_restart(run);
    }
}

static bool sample_to_precision(struct estimation *estimation) {
    const struct sample_sums *sums = &estimation->run.sums;
    for (double needed; (needed = sample_shortfall(estimation)) > 1 && estimation->work_left > 0;) {
        if (sums->hits == 0 && (double)sums->samples >= 2e4 * estimation->request->sampling.effort)
            break;
        if (!run_batches(estimation,
                         (double)sums->samples / BATCH_SIZE *
                             fmin(2, fmax(0.12, 0.8 * (needed - 1))),
                         false))
            return false;
    }
    return true;
}

static uint64_t random_key(const struct estimate_request *request, int attempt) {
    uint64_t key =
        split_mix(request->sampling.seed) + (uint64_t)request->event.kind * 16 + (uint64_t)attempt;
    return mix_in_name(key, request->loads->network->queues[request->event.queue].name);
}

static bool sample(struct estimation *estimation) {
    buftail_context *ctx = estimation->ctx;
    const struct estimate_request *request = estimation->request;
    bool revised = true;
    for (int attempt = 0; revised; attempt++) {
        if (attempt > 0) {
            sampling_run_free(&estimation->run);
            experiment_free(&estimation->experiment);
            if (!experiment_choose_queues(ctx, estimation->workspace, &estimation->plan,
                                          &estimation->experiment))
                return false;
        }
        if (!experiment_prepare(ctx, estimation->workspace, &estimation->plan,
                                &estimation->experiment))
            return false;
        if (estimation->experiment.sampler.periods >
            MOST_PERIODS * fmax(1, request->sampling.effort))
            return true;
        if (!sampling_run_start(ctx, &estimation->experiment, random_key(request, attempt),
                                estimation->plan.log_reference, request->sampling.threads,
                                &estimation->run) ||
            !learn(estimation, attempt + 1 < MOST_ATTEMPTS, &revised))
            return false;
    }
    return sample_to_precision(estimation);
}

/* A schedule says how the event happens only on scales at which its sessions count as long. */
static struct schedule if_long(const struct estimation *estimation, struct schedule schedule) {
    for (int i = 0; i < schedule.count; i++)
        if (deciding_scale(&estimation->scales)->length >
            flow_class(estimation->request->loads->network, schedule.items[i].flow)->duration / 4)
            return schedule;
    return (struct schedule){0};
}

static bool estimate_traffic(struct estimation *estimation, struct multiplexer mux,
                             struct event_estimate *estimate) {
    const struct estimate_request *request = estimation->request;
    double log_least = log(request->sampling.min_probability);
    if (!scales_find(estimation->ctx, estimation->workspace, mux, request->event,
                     &estimation->scales))
        return false;
    estimation->plan = (struct experiment_request){
        request->loads,
        &estimation->scales,
        {if_long(estimation, request->release), if_long(estimation, request->witness)},
        fmax(estimation->scales.log_estimate, log_least),
        fmin(LOOSEST_TOLERANCE, TOLERANCE_SHARE * request->sampling.precision),
        1,
        request->regulated_window};
    estimation->work_left =
        USUAL_WORK * request->sampling.effort * pow(fmax(1, 0.2 / request->sampling.precision), 2);
    if (!experiment_choose_queues(estimation->ctx, estimation->workspace, &estimation->plan,
                                  &estimation->experiment))
        return false;
    if (log_upper_bound(estimation) < log_least)
        return quick_figures(estimation, METHOD_NEGLIGIBLE, request->sampling.min_probability,
                             estimate);
    return sample(estimation) && final_figures(estimation, estimate);
}

static bool needs_no_samples(const struct queue *queue, struct rare_event event,
                             struct overload_bounds bounds) {
    return bounds.certain && (event.kind != EVENT_OVERFLOW ||
                              queue->capacity + (bounds.most_loss - bounds.least_loss) <
                                  LEAST_SHARE_KEPT * bounds.least_loss);
}

bool estimate_event(buftail_context *ctx, struct quick_workspace *workspace,
                    const struct estimate_request *request, struct event_estimate *estimate) {
    const struct network_loads *loads = request->loads;
    int q = request->event.queue;
    double buffer = loads->network->queues[q].buffer;
    bool shielded;
    struct overload_bounds overload;
    *estimate = (struct event_estimate){0};
    if (request->event.kind == EVENT_OVERFLOW
            ? isinf(buffer)
            : request->event.kind == EVENT_BACKLOG && request->event.level >= buffer)
        return true;
    if (!is_shielded(ctx, loads, q, &shielded) || shielded)
        return keep_going(ctx);
    if (!find_overload_bounds(ctx, loads, request->event, &overload))
        return false;
    if (needs_no_samples(&loads->network->queues[q], request->event, overload)) {
        estimate->chance = CERTAIN;
        estimate->loss_rate = (struct figure){
            overload.most_loss, overload.least_loss, overload.most_loss, METHOD_CERTAIN, 0, 0};
        return true;
    }
    struct estimation *estimation = allocate(ctx, 1, sizeof *estimation);
    struct traffic_class *classes =
        allocate(ctx, loads->queues.first[q + 1] - loads->queues.first[q], sizeof *classes);
    if (estimation && classes) {
        estimation->ctx = ctx;
        estimation->workspace = workspace;
        estimation->request = request;
        estimation->overload = overload;
        estimate_traffic(estimation, queue_traffic(loads, q, classes), estimate);
        if (overload.certain)
            estimate->chance = CERTAIN;
        sampling_run_free(&estimation->run);
        experiment_free(&estimation->experiment);
    }
    free(estimation);
    free(classes);
    return keep_going(ctx);
}

void event_estimate_free(struct event_estimate *estimate) {
    free(estimate->shares);
    free(estimate->replayed);
    *estimate = (struct event_estimate){0};
}
