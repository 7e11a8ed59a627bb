#include "risk/estimator.h"

#include "fluid/simulation/gamma_interval.h"
#include "formulas/logs.h"
#include "risk/feeds.h"
#include "risk/mixture.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ATTEMPTS = 5, FIRST_BATCHES = 3, MOST_LEARNING_BATCHES = 192, FEWEST_HITS = 40 };

static const double NORMAL_DEVIATE = 1.959964;

/* Approximations may cost this share of the precision, and never more than 2 %. */
static const double TOLERANCE_SHARE = 0.1, LOOSEST_TOLERANCE = 0.02;

/* For a precision of 0.2: about two seconds, in draws and steps. */
static const double USUAL_WORK = 4e7;

/* Beyond this many periods in one sample, the quick estimate has to do. */
static const double MOST_PERIODS = 3e5;

/* A figure rests on few weights if one sample gave more than this share of it. */
static const double MOST_SHARE_OF_ONE = 0.15;

/* Without feeders, the quick estimate is never this many times too high. */
static const double QUICK_ERROR = 30;

struct estimation {
    buftail_context *ctx;
    struct quick_workspace *workspace;
    const struct estimate_request *request;
    struct scales scales;
    struct experiment_request plan;
    struct experiment experiment;
    struct trials trials;
    double work_left;
};

static struct figure figure_of(const struct estimation *estimation, struct weight_sum sum,
                               double unit, double most) {
    const struct trial_sums *sums = &estimation->trials.sums;
    const struct experiment *experiment = &estimation->experiment;
    double samples = (double)sums->samples,
           factor = unit * exp(estimation->trials.log_unit) / samples;
    struct gamma_interval interval = gamma_interval(
        sum.sum, fmax(0, sum.squares - sum.sum * sum.sum / samples), sum.largest, NORMAL_DEVIATE);
    double left_out = fmin(1, experiment->upstream.left_out),
           uncounted = sums->undecided +
                       exp(experiment->log_beyond_horizon - estimation->trials.log_unit) * samples;
    double raised = 1 + left_out + experiment->seldom_drawn +
                    (sums->chance.sum > 0 ? uncounted / sums->chance.sum : 0);
    return (struct figure){fmin(most, sum.sum * factor),
                           fmin(most, interval.low * factor / (1 + left_out)),
                           fmin(most, interval.high * factor * raised),
                           METHOD_SAMPLED,
                           0,
                           sums->samples};
}

static struct figure sampled_chance(const struct estimation *estimation) {
    return figure_of(estimation, estimation->trials.sums.chance, 1, 1);
}

static struct figure sampled_loss(const struct estimation *estimation) {
    return figure_of(estimation, estimation->trials.sums.loss, estimation->scales.mux.capacity,
                     INFINITY);
}

static bool rests_on_few(const struct trial_sums *sums, struct weight_sum sum) {
    return sums->hits < FEWEST_HITS || sum.largest > MOST_SHARE_OF_ONE * sum.sum;
}

/* How many times the present samples are needed in all; at most 1 if they are enough. */
static double shortfall_of(const struct estimation *estimation, struct weight_sum sum,
                           struct figure figure) {
    const struct trial_sums *sums = &estimation->trials.sums;
    double precision = estimation->request->sampling.precision,
           left_out = fmin(1, estimation->experiment.upstream.left_out);
    if (!(sum.sum > 0))
        return INFINITY;
    /* More samples cannot narrow what is allowed for the queues that were left out. */
    double fixed = (left_out + left_out / (1 + left_out) + estimation->experiment.seldom_drawn +
                    sums->undecided / sums->chance.sum) /
                   2;
    double half_width = (figure.high - figure.low) / 2 / figure.value;
    double shortfall = pow(fmax(0, half_width - fixed) / fmax(precision - fixed, precision / 2), 2);
    return fmax(shortfall,
                fmax(FEWEST_HITS / (double)sums->hits, sum.largest / sum.sum / MOST_SHARE_OF_ONE));
}

/* Close to the least probability, a figure must be as well founded as one that is reported. */
static bool is_negligible(const struct estimation *estimation) {
    const struct trial_sums *sums = &estimation->trials.sums;
    struct figure chance = sampled_chance(estimation);
    double margin = rests_on_few(sums, sums->chance)                     ? 1e-4
                    : shortfall_of(estimation, sums->chance, chance) > 1 ? 0.02
                                                                         : 1;
    return sums->hits >= FEWEST_HITS / 4 &&
           chance.high < margin * estimation->request->sampling.min_probability;
}

static double shortfall(const struct estimation *estimation) {
    const struct trial_sums *sums = &estimation->trials.sums;
    struct figure chance = sampled_chance(estimation);
    double needed = shortfall_of(estimation, sums->chance, chance),
           settle = estimation->request->value_to_settle;
    if (is_negligible(estimation))
        return 0;
    if (estimation->request->event.kind == EVENT_OVERFLOW)
        needed = fmax(needed, shortfall_of(estimation, sums->loss, sampled_loss(estimation)));
    bool unsettled = chance.low <= settle && settle < chance.high &&
                     chance.high - chance.low > 4 * estimation->plan.tolerance * chance.value;
    return unsettled ? fmax(needed, 2) : needed;
}

static int free_threads(const struct estimate_request *request) {
    int sharing = request->unfinished ? *request->unfinished : 1,
        threads = request->sampling.threads / (sharing > 1 ? sharing : 1);
    return threads > 1 ? threads : 1;
}

static bool run_batches(struct estimation *estimation, double batches, bool learning) {
    struct trials *trials = &estimation->trials;
    double before = trials->sums.work;
    if (trials->sums.samples > 0)
        batches = fmin(batches, estimation->work_left /
                                    (before / (double)trials->sums.samples * BATCH_SIZE));
    bool done = trials_run(estimation->ctx, trials, (int64_t)fmax(1, ceil(batches)),
                           free_threads(estimation->request), learning);
    estimation->work_left -= trials->sums.work - before;
    return done;
}

/* The samples may show that the plan rested on a wrong guess. Returns whether it has been revised.
 */
static bool revise_plan(struct estimation *estimation) {
    const struct trial_sums *sums = &estimation->trials.sums;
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
    struct trials *trials = &estimation->trials;
    int batches = FIRST_BATCHES + estimation->experiment.tilts.count / 24;
    for (int stage = 0;; stage++, batches *= 2) {
        if (!run_batches(estimation, batches, true))
            return false;
        *revised = may_revise && !is_negligible(estimation) && revise_plan(estimation);
        bool spent =
            trials->sums.work > estimation->work_left / 6 || batches > MOST_LEARNING_BATCHES / 2;
        if (*revised || is_negligible(estimation) || estimation->experiment.tilts.count == 1 ||
            (stage > 0 && (spent || shortfall(estimation) < 10)))
            return true;
        if (!adapt_mixture(estimation->ctx, trials))
            return false;
        batches /= spent ? 2 : 1;
        trials_restart(trials);
    }
}

static bool sample_to_precision(struct estimation *estimation) {
    const struct trial_sums *sums = &estimation->trials.sums;
    for (double needed; (needed = shortfall(estimation)) > 1 && estimation->work_left > 0;) {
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
    for (const char *letter = request->loads->network->queues[request->event.queue].name; *letter;
         letter++)
        key = split_mix(key) + (unsigned char)*letter;
    return key;
}

static bool sample(struct estimation *estimation) {
    buftail_context *ctx = estimation->ctx;
    const struct estimate_request *request = estimation->request;
    bool revised = true;
    for (int attempt = 0; revised; attempt++) {
        if (attempt > 0) {
            trials_free(&estimation->trials);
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
        if (!trials_start(ctx, &estimation->experiment, random_key(request, attempt),
                          estimation->plan.log_reference, request->sampling.threads,
                          &estimation->trials) ||
            !learn(estimation, attempt + 1 < MOST_ATTEMPTS, &revised))
            return false;
    }
    return sample_to_precision(estimation);
}

static double log_upper_bound(const struct estimation *estimation) {
    return fmin(0,
                log_add(estimation->scales.log_bound, estimation->experiment.upstream.log_release));
}

/* For a figure without samples: the quick estimate, under an upper end. */
static bool quick_figures(const struct estimation *estimation, enum figure_method method,
                          double high, struct event_estimate *estimate) {
    const struct estimate_request *request = estimation->request;
    const struct time_scale *scale = deciding_scale(&estimation->scales);
    double load = multiplexer_load(&estimation->scales.mux),
           value = exp(estimation->scales.log_estimate);
    double excess = isinf(scale->saddle.theta)
                        ? 0
                        : (request->event.level + 1 / scale_sensitivity(scale)) / scale->length;
    struct quick_estimate quick;
    if (method == METHOD_QUICK && request->event.kind == EVENT_OVERFLOW) {
        if (!quick_estimate_in_network(estimation->ctx, estimation->workspace, request->loads,
                                       request->event.queue, &quick))
            return false;
        value = quick.overflow;
    }
    if (estimation->trials.sums.samples > 0)
        value = fmin(value, exp(estimation->experiment.log_guess));
    if (estimation->trials.sums.hits > 0)
        value = sampled_chance(estimation).value;
    estimate->chance = (struct figure){fmin(value, high),
                                       0,
                                       high,
                                       method,
                                       method == METHOD_QUICK ? DOUBT_UNREACHED : 0,
                                       estimation->trials.sums.samples};
    estimate->loss_rate = estimate->chance;
    estimate->loss_rate.value *= excess;
    estimate->loss_rate.high *= fmax(load, excess);
    return true;
}

static unsigned find_doubts(const struct estimation *estimation, struct weight_sum sum,
                            struct figure figure) {
    const struct experiment *experiment = &estimation->experiment;
    double precision = estimation->request->sampling.precision;
    bool crowded = experiment->upstream.left_out > precision / 2;
    bool low = experiment->upstream.count == 1 &&
               log(QUICK_ERROR * sampled_chance(estimation).high) < estimation->scales.log_estimate;
    return (crowded ? DOUBT_FEEDERS_LEFT_OUT : 0) | (low ? DOUBT_LOW : 0) |
           (rests_on_few(&estimation->trials.sums, sum) ? DOUBT_FEW_WEIGHTS : 0) |
           (!crowded && figure.high - figure.low > 2 * precision * figure.value * (1 + 1e-9)
                ? DOUBT_IMPRECISE
                : 0);
}

static bool share_losses(const struct estimation *estimation, struct event_estimate *estimate) {
    const struct subnetwork *subnetwork = &estimation->experiment.subnetwork;
    const struct upstream *upstream = &estimation->experiment.upstream;
    const struct trial_sums *sums = &estimation->trials.sums;
    double factor = sums->loss.sum > 0 ? estimate->loss_rate.value / sums->loss.sum : 0;
    estimate->shares =
        allocate(estimation->ctx, (size_t)subnetwork->group_count, sizeof *estimate->shares);
    estimate->replayed =
        allocate(estimation->ctx, (size_t)upstream->count, sizeof *estimate->replayed);
    if (!estimate->shares || !estimate->replayed)
        return false;
    for (int q = 1; q < upstream->count; q++)
        estimate->replayed[estimate->replayed_count++] = upstream->queues[q].queue;
    for (int g = 0; g < subnetwork->group_count; g++) {
        const struct group *group = &subnetwork->groups[g];
        const struct pool *pool = &subnetwork->pools[group->pool];
        int approach = subnetwork->sources[group->first].approach, place = 0;
        struct loss_share key = {.profile = pool->profile,
                                 .from = approach > 0 ? upstream->queues[approach].queue : NONE};
        if (approach == NONE)
            continue;
        while (place < estimate->share_count && (estimate->shares[place].profile != key.profile ||
                                                 estimate->shares[place].from != key.from))
            place++;
        if (place == estimate->share_count)
            estimate->shares[estimate->share_count++] = key;
        struct loss_share *share = &estimate->shares[place];
        share->load += group->load;
        share->rate += sums->groups[g].rate / sums->chance.sum;
        share->loss_rate += factor * sums->groups[g].loss.sum;
        share->variance =
            pow(sqrt(share->variance) + factor * sqrt(sums->groups[g].loss.squares), 2);
        share->largest = factor * fmax(sums->groups[g].loss.largest,
                                       sums->loss.largest *
                                           fmin(1, pool->rate / subnetwork->queues[0].capacity));
    }
    return true;
}

/* The untilted samples saw nothing either, which is the rule of three. */
static double unreached_high(const struct estimation *estimation) {
    const struct trials *trials = &estimation->trials;
    double plain = trials->sums.samples > 0 && trials->sums.undecided == 0
                       ? trials->weights[0] * (double)trials->sums.samples
                       : 0;
    return fmin(exp(log_upper_bound(estimation)), 3.7 / plain);
}

static bool conclude(const struct estimation *estimation, struct event_estimate *estimate) {
    const struct trial_sums *sums = &estimation->trials.sums;
    if (is_negligible(estimation))
        return quick_figures(estimation, METHOD_NEGLIGIBLE,
                             estimation->request->sampling.min_probability, estimate);
    if (sums->hits == 0)
        return quick_figures(estimation, METHOD_QUICK, unreached_high(estimation), estimate);
    estimate->chance = sampled_chance(estimation);
    estimate->chance.doubts = find_doubts(estimation, sums->chance, estimate->chance);
    if (estimation->request->event.kind != EVENT_OVERFLOW)
        return true;
    estimate->loss_rate = sampled_loss(estimation);
    estimate->loss_rate.doubts = find_doubts(estimation, sums->loss, estimate->loss_rate);
    return share_losses(estimation, estimate);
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
    return sample(estimation) && conclude(estimation, estimate);
}

bool estimate_event(buftail_context *ctx, struct quick_workspace *workspace,
                    const struct estimate_request *request, struct event_estimate *estimate) {
    const struct network_loads *loads = request->loads;
    int q = request->event.queue;
    double buffer = loads->network->queues[q].buffer;
    bool shielded;
    *estimate = (struct event_estimate){0};
    if (request->event.kind == EVENT_OVERFLOW
            ? isinf(buffer)
            : request->event.kind == EVENT_BACKLOG && request->event.level >= buffer)
        return true;
    if (!is_shielded(ctx, loads, q, &shielded) || shielded)
        return keep_going(ctx);
    struct estimation *estimation = allocate(ctx, 1, sizeof *estimation);
    struct traffic_class *classes =
        allocate(ctx, loads->queues.first[q + 1] - loads->queues.first[q], sizeof *classes);
    if (estimation && classes) {
        estimation->ctx = ctx;
        estimation->workspace = workspace;
        estimation->request = request;
        estimate_traffic(estimation, queue_traffic(loads, q, classes), estimate);
        trials_free(&estimation->trials);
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
