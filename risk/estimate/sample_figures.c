#include "risk/estimate/sample_figures.h"

#include "fluid/simulation/gamma_interval.h"
#include "formulas/logs.h"
#include "risk/quick/feeds.h"

static const double NORMAL_DEVIATE = 1.959964;

/* A figure rests on few weights if one sample gave more than this share of it. */
static const double MOST_SHARE_OF_ONE = 0.15;

/* Without feeders, the quick estimate is never this many times too high. */
static const double QUICK_ERROR = 30;

static struct figure figure_of(const struct estimation *estimation, struct weight_sum sum,
                               double unit, double most) {
    const struct sample_sums *sums = &estimation->run.sums;
    const struct experiment *experiment = &estimation->experiment;
    double samples = (double)sums->samples, factor = unit * exp(estimation->run.log_unit) / samples;
    struct gamma_interval interval = gamma_interval(
        sum.sum, fmax(0, sum.squares - sum.sum * sum.sum / samples), sum.largest, NORMAL_DEVIATE);
    double left_out = fmin(1, experiment->upstream.left_out),
           uncounted = sums->undecided +
                       exp(experiment->log_beyond_horizon - estimation->run.log_unit) * samples;
    double raised = 1 + left_out + experiment->seldom_drawn +
                    (sums->chance.sum > 0 ? uncounted / sums->chance.sum : 0);
    return (struct figure){fmin(most, sum.sum * factor),
                           fmin(most, interval.low * factor / (1 + left_out)),
                           fmin(most, interval.high * factor * raised),
                           METHOD_SAMPLED,
                           0,
                           sums->samples};
}

struct figure sampled_chance(const struct estimation *estimation) {
    return figure_of(estimation, estimation->run.sums.chance, 1, 1);
}

static struct figure sampled_loss(const struct estimation *estimation) {
    return figure_of(estimation, estimation->run.sums.loss, estimation->scales.mux.capacity,
                     INFINITY);
}

static bool rests_on_few(const struct sample_sums *sums, struct weight_sum sum) {
    return sums->hits < FEWEST_HITS || sum.largest > MOST_SHARE_OF_ONE * sum.sum;
}

/* How many times the present samples are needed in all; at most 1 if they are enough. */
static double shortfall_of(const struct estimation *estimation, struct weight_sum sum,
                           struct figure figure) {
    const struct sample_sums *sums = &estimation->run.sums;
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

bool is_negligible(const struct estimation *estimation) {
    const struct sample_sums *sums = &estimation->run.sums;
    struct figure chance = sampled_chance(estimation);
    double margin = rests_on_few(sums, sums->chance)                     ? 1e-4
                    : shortfall_of(estimation, sums->chance, chance) > 1 ? 0.02
                                                                         : 1;
    return sums->hits >= FEWEST_HITS / 4 &&
           chance.high < margin * estimation->request->sampling.min_probability;
}

double sample_shortfall(const struct estimation *estimation) {
    const struct sample_sums *sums = &estimation->run.sums;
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

/* The loss is never above what arrives, nor below what the capacity leaves over. */
static struct figure within_bounds(struct figure loss, struct overload_bounds bounds) {
    if (loss.method != METHOD_SAMPLED && bounds.least_loss > 0)
        loss =
            (struct figure){loss.value, 0, INFINITY, METHOD_QUICK, DOUBT_UNREACHED, loss.samples};
    loss.value = fmin(fmax(loss.value, bounds.least_loss), bounds.most_loss);
    loss.low = fmin(fmax(loss.low, bounds.least_loss), bounds.most_loss);
    loss.high = fmin(fmax(loss.high, bounds.least_loss), bounds.most_loss);
    return loss;
}

double log_upper_bound(const struct estimation *estimation) {
    if (multiplexer_load(&estimation->scales.mux) >= estimation->scales.mux.capacity)
        return 0;
    return fmin(0,
                log_add(estimation->scales.log_bound, estimation->experiment.upstream.log_release));
}

bool quick_figures(const struct estimation *estimation, enum figure_method method, double high,
                   struct event_estimate *estimate) {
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
    if (estimation->run.sums.samples > 0)
        value = fmin(value, exp(estimation->experiment.log_guess));
    if (estimation->run.sums.hits > 0)
        value = sampled_chance(estimation).value;
    estimate->chance = (struct figure){
        fmin(value, high),           0, high, method, method == METHOD_QUICK ? DOUBT_UNREACHED : 0,
        estimation->run.sums.samples};
    estimate->loss_rate = estimate->chance;
    estimate->loss_rate.value *= excess;
    estimate->loss_rate.high *= fmax(load, excess);
    estimate->loss_rate = within_bounds(estimate->loss_rate, estimation->overload);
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
           (rests_on_few(&estimation->run.sums, sum) ? DOUBT_FEW_WEIGHTS : 0) |
           (!crowded && figure.high - figure.low > 2 * precision * figure.value * (1 + 1e-9)
                ? DOUBT_IMPRECISE
                : 0);
}

static bool share_losses(const struct estimation *estimation, struct event_estimate *estimate) {
    const struct subnetwork *subnetwork = &estimation->experiment.subnetwork;
    const struct upstream *upstream = &estimation->experiment.upstream;
    const struct sample_sums *sums = &estimation->run.sums;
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

/* The untilted samples saw nothing either, which is the rule of three. It says nothing of what
 * takes longer than their horizon. */
static double unreached_high(const struct estimation *estimation) {
    const struct sampling_run *run = &estimation->run;
    double plain = run->sums.samples > 0 && run->sums.undecided == 0
                       ? run->weights[0] * (double)run->sums.samples
                       : 0;
    return fmin(exp(log_upper_bound(estimation)),
                3.7 / plain + exp(estimation->experiment.log_beyond_horizon));
}

bool final_figures(const struct estimation *estimation, struct event_estimate *estimate) {
    const struct sample_sums *sums = &estimation->run.sums;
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
    estimate->loss_rate = within_bounds(estimate->loss_rate, estimation->overload);
    return share_losses(estimation, estimate);
}
