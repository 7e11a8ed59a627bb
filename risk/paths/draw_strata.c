/* Draws the strata. A negative boost removes real periods, and any boost scales the stand-ins. */
#include "risk/paths/strata.h"

/* No burst needs to be larger than this to keep its queue busy for all the time that is left. */
static double useful_size(const struct sample_path *path, const struct period *burst) {
    const struct subnetwork *subnetwork = path->subnetwork;
    const struct subnetwork_queue *queue =
        &subnetwork->queues[subnetwork->stream_queues[subnetwork->sources[burst->source].stream]];
    return 1e4 * (queue->capacity * burst->old + path->timeline->largest_level);
}

static void add_scaled(struct sample_path *path, const struct period *period, double factor) {
    if (period->size > 0)
        add_burst(path, period->source, period->old, factor * period->size);
    else
        add_span(path, period->source, period->recent, period->old,
                 factor *
                     path->subnetwork->pools[path->subnetwork->sources[period->source].pool].rate);
}

static void list_if_long(struct sample_path *path, struct period period, double listed_from) {
    if (period.size + (period.old - period.recent) >= listed_from)
        add_period(path, period);
}

void add_real_period(struct sample_path *path, struct period period, double listed_from) {
    period.size = fmin(period.size, period.size > 0 ? useful_size(path, &period) : 0);
    period.copies = 1;
    add_scaled(path, &period, 1);
    list_if_long(path, period, listed_from);
}

static struct period draw_period(const struct pool *pool, const struct stratum *stratum,
                                 struct random *random) {
    const struct law *law = &pool->pattern.phases[0].length;
    double share = stratum->too_long + (1 - stratum->too_long) * draw_uniform(random);
    if (stratum->still_on)
        return (struct period){
            .recent = -1e200,
            .old = isinf(stratum->old) ? 1e200 : law_remainder_beyond(law, stratum->recent, share)};
    double length = law_beyond(law, stratum->shortest, share);
    double end = stratum->recent + (stratum->old - stratum->recent) * draw_uniform(random);
    if (pool->pattern.model == TRAFFIC_BURSTS)
        return (struct period){.recent = end, .old = end, .size = length};
    return (struct period){.recent = end, .old = end + length};
}

static void add_stand_in(struct sample_path *path, const struct pool *pool,
                         const struct stratum *stratum, const struct period *period,
                         const struct boost *boost) {
    /* Uniform with variance 1, so that sums of stand-ins lie on no lattice. */
    double factor = stratum->magnification * sqrt(12) * (draw_uniform(&path->random) - 0.5);
    double overlap = boost ? period_overlap(period, boost->recent, boost->old) : 0;
    if (boost && overlap > 0 && (overlap < boost->least_drawn || boost->exponent < 0))
        factor *= exp(log_boost(boost, overlap) / 2);
    if (stratum->spread)
        add_spread(path, period->source, period->recent,
                   factor * pool->rate * (period->size + (period->old - period->recent)));
    else
        add_scaled(path, period, factor);
}

static void add_boosted_real(struct sample_path *path, struct period period,
                             const struct boost *boost, double listed_from) {
    double overlap = boost ? period_overlap(&period, boost->recent, boost->old) : 0;
    if (boost && overlap > 0 && overlap >= boost->least_drawn && boost->exponent < 0 &&
        draw_uniform(&path->random) > exp(log_boost(boost, overlap)))
        return;
    add_real_period(path, period, listed_from);
    /* The boost's own periods of this size are left to their mean, so this one carries their
     * variance. */
    if (boost && overlap > 0 && overlap < boost->least_drawn && boost->exponent > 0)
        add_scaled(
            path, &period,
            copysign(sqrt(expm1(log_boost(boost, overlap))), draw_uniform(&path->random) - 0.5));
}

static void draw_lifelong(struct sample_path *path, const struct pool *pool,
                          const struct strata *strata, const struct boost *const *boosts) {
    for (int i = pool->first; i < pool->end; i++) {
        const struct boost *boost = boosts ? boosts[i] : NULL;
        double mean = path->subnetwork->sources[i].load / pool->rate * strata->lifelong;
        double factor = boost ? exp(log_boost(boost, boost->overlaps.length)) : 1;
        bool by_mean = boost && boost->overlaps.length < boost->least_drawn;
        double count = draw_poisson(&path->random, by_mean ? mean : mean * fmin(1, factor));
        struct period period = {.recent = -1e200, .old = 1e200, .copies = count, .source = i};
        add_scaled(path, &period, by_mean ? mean + (count - mean) * sqrt(factor) : count);
        add_period(path, period);
    }
}

void draw_strata(struct sample_path *path, const struct pool *pool, const struct strata *strata,
                 const struct boost *const *boosts, double listed_from) {
    struct random *random = &path->random;
    int64_t count =
        strata->count > 0 ? (int64_t)draw_poisson(random, strata->sums[strata->count - 1]) : 0;
    for (; count > 0; count--) {
        const struct stratum *stratum =
            &strata->items[draw_place(random, strata->sums, strata->count)];
        struct period period = draw_period(pool, stratum, random);
        period.source = draw_source(path, pool);
        const struct boost *boost = boosts ? boosts[period.source] : NULL;
        if (stratum->magnification > 0)
            add_stand_in(path, pool, stratum, &period, boost);
        else
            add_boosted_real(path, period, boost, listed_from);
    }
    if (strata->lifelong > 0)
        draw_lifelong(path, pool, strata, boosts);
}
