#include "studies/size/queue_searches.h"

#include "evaluate/threshold.h"
#include "support/units/rounding.h"
#include "topology/session_rates.h"
#include "topology/time/queue_series.h"

#include <math.h>
#include <stdlib.h>

static const double MOST_CAPACITY_FACTOR = 1e6;
static const double CAPACITY_RESOLUTION = 1.01, REMEDY_RESOLUTION = 1.25;
enum { CAPACITY_DIGITS = 4, REMEDY_DIGITS = 2, FACTOR_DIGITS = 6 };

/* A capacity lies up to this much above the one at which the estimate equals the target, so that
 * the verdict does not hang on the seed. */
static const double HEADROOM = 1.025;

/* With this much less than its capacity, a queue should clearly miss the target. Where overflow
 * falls too slowly for that, the search is made again, this many times more precisely. */
static const double TIGHTNESS = 0.95, REFINEMENT = 4, LEAST_REFINED_PRECISION = 0.1;

/* A far date needs no more than this share of precision. */
static const double DATE_SLACK = 0.03;

/* The quick estimate of a buffer can be off by this factor. Long buffers are slow to sample. */
static const double QUICK_BUFFER_ERROR = 3;

/* Shorter buffers hold nothing that a fluid model could show. */
static const double SHORTEST_BUFFER = 1e-6;

static const struct queue *queue_of(const struct varied_queue *candidate) {
    return &candidate->loads->network->queues[candidate->queue];
}

/* Over a period, an hour may overload a queue that meets its target. */
static double mean_load_of(const struct varied_queue *candidate) {
    return queue_mean_load(candidate->loads->network, candidate->queue);
}

static struct threshold_search search_of(struct varied_queue *candidate,
                                         enum varied_quantity varied, double start, double limit,
                                         double resolution, int digits) {
    candidate->varied = varied;
    return (struct threshold_search){estimate_varied, sample_varied, candidate, start,
                                     limit,           resolution,    digits,    0};
}

static struct threshold_search capacity_search(struct varied_queue *candidate, double missed) {
    double limit = MOST_CAPACITY_FACTOR * fmax(missed, queue_of(candidate)->load);
    return search_of(candidate, VARY_CAPACITY, missed, limit, CAPACITY_RESOLUTION, CAPACITY_DIGITS);
}

double estimate_capacity(buftail_context *ctx, struct varied_queue *candidate, double missed) {
    struct threshold_search search = capacity_search(candidate, missed);
    return fmax(missed, estimate_threshold(ctx, &search));
}

/* The estimate, scaled to the sample at `met`, says how far below that the target is crossed. */
static double add_headroom(buftail_context *ctx, struct varied_queue *candidate, double met) {
    enum { STEPS = 5 };
    double scale = candidate->met_value / estimate_varied(ctx, candidate, met);
    for (int step = STEPS - 1; step > 0; step--) {
        double capacity = met * pow(HEADROOM, (double)step / STEPS);
        if (isnormal(scale) && scale * estimate_varied(ctx, candidate, capacity / HEADROOM) > 1)
            return round_up_to_digits(capacity, CAPACITY_DIGITS);
    }
    return met;
}

/* The bracket, whose upper end has the headroom. */
static struct threshold bracket_capacity(buftail_context *ctx, struct varied_queue *candidate,
                                         double missed) {
    struct threshold_search search = capacity_search(candidate, missed);
    struct threshold found;
    if (find_threshold(ctx, &search, &found) && !isnan(found.met))
        found.met = add_headroom(ctx, candidate, found.met);
    return found;
}

/* Only an overflow's interval narrows as far as a verdict needs, so a loss is not refined. */
static struct threshold tighten(buftail_context *ctx, struct varied_queue *candidate, double missed,
                                struct threshold found) {
    const struct evaluation_request *target = candidate->target;
    if (!(TIGHTNESS * found.met > missed) || !isnan(target->measure.max_loss))
        return found;
    double upper = sample_varied(ctx, candidate, TIGHTNESS * found.met);
    bool is_unclear = upper <= 2 && candidate->last_value <= 1 + target->sampling.precision;
    if (!is_unclear || target->sampling.precision < LEAST_REFINED_PRECISION)
        return found;
    struct evaluation_request finer = *target;
    finer.sampling.precision /= REFINEMENT;
    candidate->target = &finer;
    struct threshold refined = bracket_capacity(ctx, candidate, missed);
    candidate->target = target;
    return refined.met < found.met ? refined : found;
}

double find_capacity(buftail_context *ctx, struct varied_queue *candidate, double missed,
                     const struct ports *ports) {
    struct threshold found =
        tighten(ctx, candidate, missed, bracket_capacity(ctx, candidate, missed));
    if (!keep_going(ctx))
        return NAN;
    if (isnan(found.met)) {
        fail(ctx, BUFTAIL_BAD_INPUT,
             "no capacity up to %s is shown to meet the target at '%s'. Bursts with a heavy tail "
             "overflow a small buffer at any capacity: give a larger buffer or a looser target",
             format_quantity(found.missed, QUANTITY_RATE).text, queue_of(candidate)->name);
        return NAN;
    }
    double least = found.met;
    if (ports->count == 0)
        return least;
    /* Neither the bracket's width nor the headroom may cost a larger port. */
    struct purchase purchase = choose_ports(ports, nextafter(found.missed, INFINITY));
    double offered = purchase.speed * purchase.count;
    bool will_do = offered < least && sample_varied(ctx, candidate, offered) <= 1;
    return will_do ? offered : least;
}

static double find_remedy(buftail_context *ctx, const struct threshold_search *search) {
    const struct queue *queue = queue_of(search->user);
    struct threshold found;
    return mean_load_of(search->user) < queue->capacity && find_threshold(ctx, search, &found)
               ? found.met
               : NAN;
}

double find_buffer_time(buftail_context *ctx, struct varied_queue *candidate) {
    double held = queue_of(candidate)->buffer_is_missing ? 0 : queue_of(candidate)->buffer;
    double present = fmax(held / queue_of(candidate)->capacity, SHORTEST_BUFFER);
    struct threshold_search search = search_of(candidate, VARY_BUFFER_TIME, present, LONGEST_BUFFER,
                                               REMEDY_RESOLUTION, REMEDY_DIGITS);
    if (present >= LONGEST_BUFFER || mean_load_of(candidate) >= queue_of(candidate)->capacity)
        return NAN;
    bool is_hopeless = estimate_varied(ctx, candidate, QUICK_BUFFER_ERROR * LONGEST_BUFFER) > 1;
    return is_hopeless ? NAN : find_remedy(ctx, &search);
}

double find_rate_cap(buftail_context *ctx, struct varied_queue *candidate) {
    const struct load_lists *lists = &candidate->loads->queues;
    double fastest = 0;
    for (size_t i = lists->first[candidate->queue]; i < lists->first[candidate->queue + 1]; i++) {
        const struct traffic_class *profile =
            &candidate->loads->profiles.items[lists->items[i].profile];
        if (has_session_rate(profile))
            fastest = fmax(fastest, profile->rate);
    }
    struct threshold_search search =
        search_of(candidate, VARY_RATE_CAP, fastest, fastest / MOST_SLOWDOWN, REMEDY_RESOLUTION,
                  REMEDY_DIGITS);
    return fastest > 0 ? find_remedy(ctx, &search) : NAN;
}

/* Growth looks for the first miss, which is where the inverse ratio first "meets". */
static double inverse_estimate(buftail_context *ctx, void *candidate, double x) {
    return 1 / estimate_varied(ctx, candidate, x);
}

static double inverse_sample(buftail_context *ctx, void *candidate, double x) {
    return 1 / sample_varied(ctx, candidate, x);
}

double find_load_factor(buftail_context *ctx, struct varied_queue *candidate, double most_sampled,
                        double most, double resolution) {
    double full = queue_of(candidate)->capacity / mean_load_of(candidate);
    if (full <= 1)
        return 1;
    struct threshold_search search =
        search_of(candidate, VARY_LOAD_FACTOR, 1, fmin(most, full), resolution, FACTOR_DIGITS);
    search.slack = DATE_SLACK;
    search.estimate = inverse_estimate;
    double estimate = estimate_threshold(ctx, &search);
    search.sample = fmin(estimate, search.limit) > most_sampled ? inverse_estimate : inverse_sample;
    struct threshold found;
    if (!find_threshold(ctx, &search, &found))
        return NAN;
    if (isnan(found.met))
        return full <= most ? full : INFINITY;
    return fmax(found.missed, sqrt(fmin(resolution, found.met)));
}
