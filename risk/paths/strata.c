#include "risk/paths/strata.h"

#include <stdlib.h>

/* Fewer sessions than this that are on throughout are drawn one by one. */
static const double MANY_LIFELONG = 16;

/* A stand-in takes the place of at least 4 real periods. */
static const double LEAST_MAGNIFICATION = 2;

/* It has at most this share of the deviation of any rate upstream, which it must not distort. */
static const double SHARE_OF_UPSTREAM = 0.25;

struct division {
    buftail_context *ctx;
    const struct timeline *timeline;
    const struct pool *pool;
    const struct law *law;
    const double *real_from;
    struct strata *strata;
};

bool step_means_start(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                      struct step_means *means) {
    return ARENA_ARRAY(ctx, arena, means->rates, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, means->hidden, timeline->step_count) &&
           ARENA_ARRAY(ctx, arena, means->hidden_lengths, timeline->step_count);
}

static bool add_stratum(const struct division *division, struct stratum stratum, double count) {
    struct strata *strata = division->strata;
    if (!(count > 0))
        return true;
    if (!RESERVE(division->ctx, strata->items, strata->room, strata->count + 1) ||
        !RESERVE(division->ctx, strata->sums, strata->sum_room, strata->count + 1))
        return false;
    if (stratum.magnification > 0)
        count /= stratum.magnification * stratum.magnification;
    strata->sums[strata->count] = count + (strata->count > 0 ? strata->sums[strata->count - 1] : 0);
    strata->items[strata->count++] = stratum;
    return true;
}

static double zone_step(const struct timeline *timeline, int zone) {
    return step_length(timeline, timeline->zones[zone].end - 1);
}
static double zone_old(const struct timeline *timeline, int zone) {
    return timeline->ages[timeline->zones[zone].end];
}
static double zone_recent(const struct timeline *timeline, int zone) {
    return timeline->ages[timeline->zones[zone].first];
}

static double allowed_rate(const struct zone *zone, double length) {
    return fmax(zone->rate, zone->work / length);
}

/* For periods up to this long that end in the zone; they must suit every zone where they may start.
 */
static double magnification(const struct division *division, int zone, double length) {
    const struct timeline *timeline = division->timeline;
    double step = zone_step(timeline, zone), upstream = SHARE_OF_UPSTREAM * division->pool->finest;
    if (division->pool->pattern.model == TRAFFIC_BURSTS)
        return fmin(timeline->zones[zone].work, upstream * step) / length;
    double rate = upstream * fmax(1, step / length), oldest = zone_old(timeline, zone) + length;
    for (int z = zone; z < timeline->zone_count && zone_recent(timeline, z) < oldest; z++)
        if (z == zone || zone_old(timeline, z) > zone_recent(timeline, zone) + length / 2)
            rate = fmin(rate, allowed_rate(&timeline->zones[z], length));
    return rate / division->pool->rate;
}

/* The integral, over v up to u, of E[min(length, v); length <= longest]. */
static double work_integral(const struct law *law, double longest, double u) {
    if (u <= 0)
        return 0;
    double cut = fmin(u, longest);
    return u * law_mean_below(law, cut) - law_squares_below(law, cut) / 2 +
           (u < longest ? u * u / 2 * (law_tail(law, u) - law_tail(law, longest)) : 0);
}

/* The mean of the periods up to this long that end in the zone. */
static void add_ended_means(const struct division *division, int zone, double longest) {
    const struct timeline *timeline = division->timeline;
    const struct law *law = division->law;
    double recent = zone_recent(timeline, zone), old = zone_old(timeline, zone), before = 0;
    bool bursts = division->pool->pattern.model == TRAFFIC_BURSTS;
    for (int k = timeline->zones[zone].first;
         k < timeline->step_count && timeline->ages[k] < old + (bursts ? 0 : longest); k++) {
        double age = timeline->ages[k + 1];
        double work = bursts ? (age - recent) * law_mean_below(law, longest)
                             : work_integral(law, longest, age - recent) -
                                   work_integral(law, longest, age - old);
        division->strata->means.rates[k] += (work - before) / step_length(timeline, k) / law->mean;
        before = work;
    }
}

static void note_hidden(const struct division *division, int zone, double longest) {
    const struct zone *steps = &division->timeline->zones[zone];
    struct step_means *means = &division->strata->means;
    double work = law_mean_below(division->law, longest),
           length = work > 0 ? law_squares_below(division->law, longest) / work / 2 : 0;
    for (int k = steps->first + (zone == 0); k < steps->end; k++) {
        means->hidden[k] = work / division->law->mean *
                           fmax(0, 1 - 2 * length / step_length(division->timeline, k));
        means->hidden_lengths[k] = length;
    }
}

static bool divide_ended(const struct division *division, int zone) {
    const struct law *law = division->law;
    const struct timeline *timeline = division->timeline;
    bool bursts = division->pool->pattern.model == TRAFFIC_BURSTS,
         upstream = isfinite(division->pool->finest);
    struct stratum stratum = {.recent = zone_recent(timeline, zone),
                              .old = zone_old(timeline, zone)};
    double arrivals = division->pool->arrivals * (stratum.old - stratum.recent), tail = 1,
           spread_up_to = 0;
    for (int bin = 0; tail > 0; bin++) {
        double longest = ldexp(law_is_pareto(law) ? 2 * law->least : law->mean, bin);
        bool last =
            (!bursts && longest > 2 * horizon_of(timeline)) || law_log_tail(law, longest) < -300;
        stratum.magnification = magnification(division, zone, longest);
        if (stratum.magnification < LEAST_MAGNIFICATION ||
            (last ? INFINITY : longest) > division->real_from[zone])
            break;
        stratum.spread = upstream && !last && (bursts || longest <= zone_step(timeline, zone));
        spread_up_to = stratum.spread ? longest : spread_up_to;
        stratum.too_long = last ? 0 : law_tail(law, longest) / tail;
        if (!add_stratum(division, stratum, arrivals * tail * (1 - stratum.too_long)))
            return false;
        tail *= stratum.too_long;
        stratum.shortest = last ? INFINITY : longest;
    }
    if (stratum.shortest > 0)
        add_ended_means(division, zone, stratum.shortest);
    if (spread_up_to > 0 && !bursts)
        note_hidden(division, zone, spread_up_to);
    division->strata->longest_thin[zone] =
        fmax(stratum.shortest, zone > 0 ? division->strata->longest_thin[zone - 1] : 0);
    stratum.magnification = stratum.too_long = 0;
    stratum.spread = false;
    return add_stratum(division, stratum, arrivals * tail);
}

/* The integral of G up to u. */
static double remainder_integral(const struct law *law, double u) {
    return law->mean * u - work_integral(law, INFINITY, u);
}

/* Those that are on at time 0 and started in the zone; one past the last stands for the ages
 * beyond. */
static bool divide_still_on(const struct division *division, int zone) {
    const struct timeline *timeline = division->timeline;
    const struct law *law = division->law;
    struct strata *strata = division->strata;
    bool lifelong = zone == timeline->zone_count;
    struct stratum stratum = {.still_on = true,
                              .recent =
                                  lifelong ? horizon_of(timeline) : zone_recent(timeline, zone),
                              .old = lifelong ? INFINITY : zone_old(timeline, zone)};
    double reaching = law_tail_integral(law, stratum.recent),
           beyond = law_tail_integral(law, stratum.old);
    double count = division->pool->arrivals * (reaching - beyond);
    double rate = fmin(allowed_rate(&timeline->zones[0], stratum.old),
                       SHARE_OF_UPSTREAM * division->pool->finest);
    if (!lifelong)
        rate = fmin(rate, allowed_rate(&timeline->zones[zone], stratum.old));
    if (!(count > 0))
        return true;
    stratum.too_long = beyond / reaching;
    if (rate < LEAST_MAGNIFICATION * division->pool->rate || stratum.old > division->real_from[0] ||
        division->real_from[0] == 0) {
        if (lifelong && count > MANY_LIFELONG)
            strata->lifelong = reaching / law->mean;
        return strata->lifelong > 0 || add_stratum(division, stratum, count);
    }
    stratum.magnification = rate / division->pool->rate;
    for (int k = 0; k < timeline->step_count && timeline->ages[k] < stratum.old; k++) {
        double from = timeline->ages[k], to = timeline->ages[k + 1];
        double mean =
            to <= stratum.recent
                ? reaching
                : (remainder_integral(law, to) - remainder_integral(law, from)) / (to - from);
        strata->means.rates[k] += (mean - beyond) / law->mean;
    }
    for (int z = 0; z < timeline->zone_count; z++)
        strata->longest_thin[z] = fmax(strata->longest_thin[z], stratum.old);
    return add_stratum(division, stratum, count);
}

bool strata_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                  const struct pool *pool, const double *real_from, struct strata *strata) {
    struct division division = {ctx,       timeline, pool, &pool->pattern.phases[0].length,
                                real_from, strata};
    if (!step_means_start(ctx, arena, timeline, &strata->means) ||
        !ARENA_ARRAY(ctx, arena, strata->longest_thin, timeline->zone_count))
        return false;
    for (int z = 0; z < timeline->zone_count; z++)
        if (!divide_ended(&division, z))
            return false;
    for (int z = 0; z <= timeline->zone_count && pool->pattern.model == TRAFFIC_SESSIONS; z++)
        if (!divide_still_on(&division, z))
            return false;
    return true;
}

void strata_free(struct strata *strata) {
    free(strata->items);
    free(strata->sums);
}
