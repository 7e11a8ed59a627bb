/* Prepares each tilt: its boosts, what it adds, its means, and its normalising constant. */
#include "risk/paths/sampler.h"

#include <string.h>

/* The most exponent of a boost that is left to means and stand-ins. Real periods cannot be made
 * less variable, so a negative one must be milder. */
static const double MOST_RAISED = 0.5, MOST_LOWERED = 0.25;

static const double FEW_PERIODS = 8, MANY_PERIODS = 1000;

/* The length from which a tilt must be able to remove a pool's periods, if that is affordable. */
static double removable_from(const struct sampler *sampler, const struct tilt *tilt,
                             const struct pool *pool) {
    double lowest = 0,
           length = sampler->timeline->ages[tilt->end] - sampler->timeline->ages[tilt->first];
    for (int i = pool->first; i < pool->end; i++)
        lowest = fmin(lowest, tilt->thetas[sampler->subnetwork->sources[i].stream]);
    double from = -MOST_LOWERED / (lowest * pool->rate);
    if (!(lowest < 0 && 2 * from < length))
        return INFINITY;
    struct overlaps overlaps = overlaps_of(&pool->pattern, horizon_of(sampler->timeline));
    return pool->arrivals * exp(log_overlaps_reaching(&overlaps, from)) < MANY_PERIODS ? from
                                                                                       : INFINITY;
}

/* Periods that any tilt adds by their length must be real in every sample, or it could not weigh
 * them. */
static void find_real_lengths(const struct sampler *sampler, const struct tilt_list *tilts,
                              int pool, double *real_from) {
    const struct timeline *timeline = sampler->timeline;
    double *listed_from = &sampler->listed_from[pool], removable = INFINITY;
    *listed_from = INFINITY;
    for (int z = 0; z < timeline->zone_count; z++)
        real_from[z] = INFINITY;
    for (const struct tilt *tilt = tilts->items; tilt < tilts->items + tilts->count; tilt++) {
        double cap = tilt->thetas ? tilt->cap / sampler->subnetwork->pools[pool].rate : INFINITY;
        int zone = tilt->thetas ? timeline->step_zones[tilt->end - 1] : 0;
        if (sampler->subnetwork->pools[pool].pattern.model == TRAFFIC_BURSTS ||
            cap < timeline->ages[tilt->end] - timeline->ages[tilt->first])
            real_from[zone] = fmin(real_from[zone], cap);
        if (tilt->thetas && pool_is_poisson(&sampler->subnetwork->pools[pool]))
            removable =
                fmin(removable, removable_from(sampler, tilt, &sampler->subnetwork->pools[pool]));
        for (const struct added_sessions *added = tilt->added;
             added < tilt->added + tilt->added_count; added++) {
            zone = timeline->step_zones[step_at(timeline, added->old)];
            if (sampler->subnetwork->groups[added->group].pool == pool)
                real_from[zone] = fmin(real_from[zone], added->least_overlap);
        }
    }
    for (int z = timeline->zone_count - 1; z >= 0; z--) {
        *listed_from = fmin(real_from[z], *listed_from);
        real_from[z] = fmin(*listed_from, removable);
    }
}

/* Stand-ins blur the lattice of a count, so a pool that dominates is kept real while that is cheap.
 */
static bool stays_real(const struct sampler *sampler, const struct pool *pool,
                       double real_periods) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    const struct zone *zone = &sampler->timeline->zones[0];
    double variance = 0;
    for (int p = 0; p < subnetwork->pool_count; p++)
        variance += subnetwork->pools[p].traffic.load * subnetwork->pools[p].rate;
    double share =
        pool->pattern.model == TRAFFIC_BURSTS ? 0 : pool->traffic.load * pool->rate / variance;
    double added = zone->theta * pool->traffic.load * sampler->timeline->deciding_length;
    return pool->arrivals * horizon_of(sampler->timeline) + added <
           FEW_PERIODS + real_periods * share * share;
}

static bool divide_pools(buftail_context *ctx, const struct tilt_list *tilts, double real_periods,
                         struct sampler *sampler) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    const struct timeline *timeline = sampler->timeline;
    const struct step_means **means;
    double *real_from;
    if (!ARENA_ARRAY(ctx, &sampler->arena, means, subnetwork->pool_count) ||
        !ARENA_ARRAY(ctx, &sampler->arena, real_from, timeline->zone_count))
        return false;
    for (int p = 0; p < subnetwork->pool_count; p++) {
        const struct pool *pool = &subnetwork->pools[p];
        struct strata *strata = &sampler->strata[p];
        find_real_lengths(sampler, tilts, p, real_from);
        if (pool_is_poisson(pool) && stays_real(sampler, pool, real_periods))
            memset(real_from, 0, (size_t)timeline->zone_count * sizeof *real_from);
        if (pool_is_poisson(pool)
                ? !strata_build(ctx, &sampler->arena, timeline, pool, real_from, strata)
                : !cycles_build(ctx, &sampler->arena, timeline, pool, real_from,
                                &sampler->cycles[p]))
            return false;
        means[p] = pool_is_poisson(pool) ? &strata->means : &sampler->cycles[p].means;
        sampler->has_units = sampler->has_units || !(pool_is_poisson(pool) || pool_is_markov(pool));
        if (!pool_is_poisson(pool))
            sampler->periods +=
                pool->arrivals * timeline->ages[sampler->cycles[p].detailed_steps] +
                (pool_is_markov(pool) || pool->arrivals == 0 ? 0 : (double)pool->traffic.sources);
        else if (strata->count > 0)
            sampler->periods += strata->sums[strata->count - 1];
    }
    return fluctuations_build(ctx, &sampler->arena, subnetwork, timeline, means,
                              &sampler->fluctuations);
}

static double longest_thin(const struct sampler *sampler, const struct tilt *tilt, int pool) {
    return sampler->strata[pool].longest_thin[sampler->timeline->step_zones[tilt->end - 1]];
}

static void hold_negative_thetas(const struct sampler *sampler, struct tilted_law *law) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    double length =
        sampler->timeline->ages[law->tilt.end] - sampler->timeline->ages[law->tilt.first];
    for (const struct source *source = subnetwork->sources;
         source < subnetwork->sources + subnetwork->source_count; source++) {
        const struct pool *pool = &subnetwork->pools[source->pool];
        if (!pool_is_poisson(pool))
            continue;
        double longest = longest_thin(sampler, &law->tilt, source->pool);
        double work =
            pool->rate * (pool->pattern.model == TRAFFIC_BURSTS ? longest : fmin(longest, length));
        law->thetas[source->stream] = fmax(law->thetas[source->stream], -MOST_LOWERED / work);
    }
}

/* A unit's boost is 1 plus the sum of exp(c x) - 1 over its longer periods. Such a period takes the
 * place of short ones, whose rate it does not add. */
static void shape_unit_boost(const struct pool *pool, double theta, struct boost *boost) {
    const struct law *law = &boost->overlaps.law;
    double short_rate =
        pool->rate * law_mean_below(law, boost->overlaps.length / 2) / pool->pattern.cycle;
    boost->exponent = theta * (pool->rate - short_rate);
    boost->least_drawn = boost->cap / 8;
}

static const struct boost *make_boost(buftail_context *ctx, struct sampler *sampler,
                                      const struct tilt *tilt, int p, double theta) {
    const struct timeline *timeline = sampler->timeline;
    const struct pool *pool = &sampler->subnetwork->pools[p];
    struct boost *boost;
    if (!ARENA_ARRAY(ctx, &sampler->arena, boost, 1))
        return NULL;
    *boost = (struct boost){.recent = timeline->ages[tilt->first],
                            .old = timeline->ages[tilt->end],
                            .exponent = theta * pool->rate};
    boost->overlaps = overlaps_of(&pool->pattern, boost->old - boost->recent);
    boost->cap = longest_overlap(&boost->overlaps, tilt->cap / pool->rate);
    bool capped = boost->overlaps.bursts ||
                  tilt->cap / pool->rate < longest_overlap(&boost->overlaps, INFINITY);
    boost->spares_capped = tilt->spares_capped && capped;
    if (!pool_is_poisson(pool)) {
        shape_unit_boost(pool, theta, boost);
    } else {
        boost->least_drawn = fmin(longest_thin(sampler, tilt, p),
                                  theta > 0 ? MOST_RAISED / boost->exponent : INFINITY);
        if (capped)
            boost->least_drawn = fmin(boost->least_drawn, boost->cap);
        else if (boost->least_drawn >= boost->cap)
            boost->least_drawn = INFINITY;
        if (boost->least_drawn > 0 &&
            !ARENA_ARRAY(ctx, &sampler->arena, boost->step_means, timeline->step_count))
            return NULL;
    }
    return boost_build(ctx, &sampler->arena, timeline, pool->arrivals, boost) ? boost : NULL;
}

static bool make_boosts(buftail_context *ctx, struct sampler *sampler, struct tilted_law *law) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    law->thetas = arena_copy(ctx, &sampler->arena, law->tilt.thetas,
                             (size_t)subnetwork->stream_count, sizeof *law->thetas);
    if (!law->thetas || !ARENA_ARRAY(ctx, &sampler->arena, law->boosts, subnetwork->source_count))
        return false;
    hold_negative_thetas(sampler, law);
    for (int i = 0; i < subnetwork->source_count; i++) {
        const struct source *source = &subnetwork->sources[i];
        const struct pool *pool = &subnetwork->pools[source->pool];
        double theta = law->thetas[source->stream];
        if (theta == 0 || pool_is_markov(pool) ||
            (!pool_is_poisson(pool) && (theta < 0 || pool->arrivals == 0)))
            continue;
        for (int twin = i - 1; twin >= pool->first && !law->boosts[i]; twin--)
            if (law->thetas[subnetwork->sources[twin].stream] == theta)
                law->boosts[i] = law->boosts[twin];
        if (!law->boosts[i])
            law->boosts[i] = make_boost(ctx, sampler, &law->tilt, source->pool, theta);
        if (!law->boosts[i])
            return false;
    }
    return true;
}

/* A unit takes an added period with the odds, so these give `count` among the group's units. */
static double log_added_boost(const struct subnetwork *subnetwork,
                              const struct added_sessions *added) {
    const struct group *group = &subnetwork->groups[added->group];
    double count = added->count, units = 0;
    for (int i = group->first; i < group->end; i++)
        units += (double)subnetwork->sources[i].count;
    if (units > 0)
        count *= units / (fmax(0, units - count) + 0.25);
    return log(count) - log_natural_count(subnetwork, added);
}

static void add_addition(struct tilted_law *law, struct addition addition, double count,
                         const struct source *source) {
    int i = law->addition_count++;
    law->additions[i] = addition;
    law->counts[i] = source->count > 0 ? count / (double)source->count : count;
    law->sums[i] = (i > 0 ? law->sums[i - 1] : 0) + (source->count > 0 ? 0 : count);
}

static void list_additions(const struct sampler *sampler, struct tilted_law *law, int i) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    const struct source *source = &subnetwork->sources[i];
    const struct pool *pool = &subnetwork->pools[source->pool];
    const struct boost *boost = law->boosts ? law->boosts[i] : NULL;
    double arrivals = source_arrivals(subnetwork, source), total = 0;
    if (boost && boost_drawn_count(boost) > 0)
        add_addition(law, (struct addition){i, NULL}, arrivals * boost_drawn_count(boost), source);
    if (boost)
        total =
            arrivals * (pool_is_poisson(pool) ? boost->log_normaliser : boost_drawn_count(boost));
    for (int k = 0; k < law->tilt.added_count; k++) {
        const struct added_sessions *added = &law->tilt.added[k];
        if (added->group != source->group)
            continue;
        double count = exp(law->log_added_boosts[k] + log_natural_count(subnetwork, added)) *
                       source->load / subnetwork->groups[added->group].load;
        add_addition(law, (struct addition){i, added}, count, source);
        total += count;
    }
    if (pool_is_markov(pool) && law->thetas) {
        struct markov_source markov =
            markov_source_of(&pool->pattern, sampler->timeline->ages[law->tilt.end] -
                                                 sampler->timeline->ages[law->tilt.first]);
        law->log_normaliser +=
            (double)source->count * creal(markov_cumulant(&markov, law->thetas[source->stream]));
    } else {
        law->log_normaliser += source->count > 0
                                   ? (double)source->count * log1p(total / (double)source->count)
                                   : total;
    }
}

static double source_mean(const struct sampler *sampler, const struct tilted_law *law, int i,
                          int step) {
    const struct source *source = &sampler->subnetwork->sources[i];
    const struct pool *pool = &sampler->subnetwork->pools[source->pool];
    const struct boost *boost = law->boosts ? law->boosts[i] : NULL;
    if (pool_is_poisson(pool))
        return source->load *
               (sampler->strata[source->pool].means.rates[step] +
                (boost && boost->step_means ? boost->step_means[step] / boost->overlaps.law.mean
                                            : 0));
    if (!pool_is_markov(pool) || step < sampler->cycles[source->pool].detailed_steps)
        return 0;
    bool tilted = law->thetas && step >= law->tilt.first && step < law->tilt.end;
    struct markov_tilt markov =
        markov_tilt_of(pool, tilted ? law->thetas[source->stream] : 0, 0, 0);
    return (double)source->count * pool->rate * markov_activity(&markov);
}

static bool set_means(buftail_context *ctx, struct sampler *sampler, struct tilted_law *law) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    double *step_rates, *rates_now;
    if (!ARENA_ARRAY(ctx, &sampler->arena, step_rates,
                     sampler->timeline->step_count * subnetwork->stream_count) ||
        !ARENA_ARRAY(ctx, &sampler->arena, rates_now, subnetwork->source_count))
        return false;
    for (int i = 0; i < subnetwork->source_count; i++) {
        rates_now[i] = source_mean(sampler, law, i, 0);
        for (int k = 0; k < sampler->timeline->step_count; k++)
            step_rates[k * subnetwork->stream_count + subnetwork->sources[i].stream] +=
                source_mean(sampler, law, i, k);
    }
    law->step_rates = step_rates;
    law->rates_now = rates_now;
    return true;
}

static bool prepare_law(buftail_context *ctx, struct sampler *sampler,
                        const struct tilted_law *plain, struct tilted_law *law) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    int room = law->tilt.thetas ? subnetwork->source_count : 0;
    if (!ARENA_ARRAY(ctx, &sampler->arena, law->log_added_boosts, law->tilt.added_count))
        return false;
    for (int k = 0; k < law->tilt.added_count; k++) {
        const struct group *group = &subnetwork->groups[law->tilt.added[k].group];
        law->log_added_boosts[k] = log_added_boost(subnetwork, &law->tilt.added[k]);
        room += group->end - group->first;
    }
    if ((law->tilt.thetas && !make_boosts(ctx, sampler, law)) ||
        !ARENA_ARRAY(ctx, &sampler->arena, law->additions, room) ||
        !ARENA_ARRAY(ctx, &sampler->arena, law->counts, room) ||
        !ARENA_ARRAY(ctx, &sampler->arena, law->sums, room))
        return false;
    for (int i = 0; i < subnetwork->source_count; i++)
        list_additions(sampler, law, i);
    law->step_rates = plain->step_rates;
    law->rates_now = plain->rates_now;
    return !law->thetas || set_means(ctx, sampler, law);
}

bool sampler_build(buftail_context *ctx, const struct subnetwork *subnetwork,
                   const struct timeline *timeline, const struct tilt_list *tilts,
                   double real_periods, struct sampler *sampler) {
    struct tilted_law plain = {0};
    *sampler =
        (struct sampler){.subnetwork = subnetwork, .timeline = timeline, .law_count = tilts->count};
    if (!ARENA_ARRAY(ctx, &sampler->arena, sampler->strata, subnetwork->pool_count) ||
        !ARENA_ARRAY(ctx, &sampler->arena, sampler->cycles, subnetwork->pool_count) ||
        !ARENA_ARRAY(ctx, &sampler->arena, sampler->listed_from, subnetwork->pool_count) ||
        !ARENA_ARRAY(ctx, &sampler->arena, sampler->laws, tilts->count) ||
        !divide_pools(ctx, tilts, real_periods, sampler) || !set_means(ctx, sampler, &plain))
        return false;
    for (int j = 0; j < tilts->count; j++) {
        sampler->laws[j].tilt = tilts->items[j];
        if (!prepare_law(ctx, sampler, &plain, &sampler->laws[j]))
            return false;
    }
    return true;
}

void sampler_free(struct sampler *sampler) {
    for (int p = 0; sampler->strata && p < sampler->subnetwork->pool_count; p++)
        strata_free(&sampler->strata[p]);
    arena_free(&sampler->arena);
    *sampler = (struct sampler){0};
}
