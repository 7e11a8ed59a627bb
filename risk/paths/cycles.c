#include "risk/paths/cycles.h"

/* The noise of a step may move the event's logarithm by this variance, since its shape within the
 * step is lost. */
static const double MOST_STEP_NOISE = 0.1;

struct smoothing {
    double long_from, mean_share, variance, hazard;
};

static struct smoothing smooth_step(const struct timeline *timeline, const struct pool *pool,
                                    const double *real_from, int step) {
    const struct law *on = &pool->pattern.phases[0].length;
    int zone = timeline->step_zones[step];
    double off = pool->pattern.cycle - on->mean, rate = pool->rate,
           activity = on->mean / pool->pattern.cycle;
    if (pool->pattern.model == TRAFFIC_REGULATED)
        return (struct smoothing){INFINITY, 1, 0, 0};
    if (pool_is_markov(pool))
        return (struct smoothing){
            INFINITY, 1, 2 * pow(rate * on->mean * (1 - activity), 2) / pool->pattern.cycle, 0};
    double long_from =
        fmin(fmin(timeline->zones[zone].work / rate, real_from[zone]), step_length(timeline, step));
    double sent = law_mean_below(on, long_from), cycle = sent + off, mean = rate * sent / cycle;
    double variance =
        pow(rate - mean, 2) * fmax(0, law_squares_below(on, long_from) - sent * sent) +
        pow(mean * off, 2);
    return (struct smoothing){long_from, sent / cycle / activity, variance / cycle,
                              law_tail(on, long_from) / cycle};
}

static bool can_smooth(const struct timeline *timeline, const struct pool *pool,
                       struct smoothing smoothing, int step) {
    const struct zone *zone = &timeline->zones[timeline->step_zones[step]];
    double on = pool->pattern.phases[0].length.mean, length = step_length(timeline, step);
    double noise =
        zone->theta * zone->theta * (double)pool->traffic.sources * smoothing.variance * length;
    bool only_sum_counts = pool_is_markov(pool) && step < timeline->window_end;
    return length >= (pool->pattern.model == TRAFFIC_REGULATED ? pool->pattern.cycle : 4 * on) &&
           smoothing.long_from >= 4 * on &&
           zone->work >= 2 * pool->rate * on *
                             (pool->pattern.model == TRAFFIC_REGULATED
                                  ? sqrt((double)pool->traffic.sources)
                                  : 1) &&
           (noise <= MOST_STEP_NOISE || only_sum_counts);
}

bool cycles_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                  const struct pool *pool, const double *real_from, struct cycles *cycles) {
    int steps = timeline->step_count;
    if (!step_means_start(ctx, arena, timeline, &cycles->means) ||
        !ARENA_ARRAY(ctx, arena, cycles->variances, steps) ||
        !ARENA_ARRAY(ctx, arena, cycles->long_from, steps) ||
        !ARENA_ARRAY(ctx, arena, cycles->hazard_sums, steps))
        return false;
    cycles->detailed_steps = pool->arrivals > 0 ? steps : 0;
    while (cycles->detailed_steps > 1 &&
           can_smooth(timeline, pool,
                      smooth_step(timeline, pool, real_from, cycles->detailed_steps - 1),
                      cycles->detailed_steps - 1))
        cycles->detailed_steps--;
    for (int k = cycles->detailed_steps; k < steps; k++) {
        struct smoothing smoothing = smooth_step(timeline, pool, real_from, k);
        double idle = pool->arrivals > 0 ? 1 - class_activity(&pool->traffic) : 0;
        cycles->means.rates[k] = smoothing.mean_share;
        cycles->means.hidden[k] = smoothing.mean_share * idle;
        cycles->means.hidden_lengths[k] = pool->pattern.phases[0].length.mean * idle;
        cycles->variances[k] = smoothing.variance;
        cycles->long_from[k] = smoothing.long_from;
        cycles->hazard_sums[k] =
            (k > 0 ? cycles->hazard_sums[k - 1] : 0) + smoothing.hazard * step_length(timeline, k);
    }
    return true;
}

void draw_cycle_noise(struct sample_path *path, const struct cycles *cycles, int source) {
    const struct timeline *timeline = path->timeline;
    double units = (double)path->subnetwork->sources[source].count;
    for (int k = cycles->detailed_steps; k < timeline->step_count; k++)
        if (cycles->variances[k] > 0)
            add_spread(path, source, timeline->ages[k],
                       gsl_ran_gaussian_ziggurat(
                           &path->random.rng,
                           sqrt(units * cycles->variances[k] * step_length(timeline, k))));
}

struct walk {
    struct sample_path *path;
    const struct cycles *cycles;
    const struct pool *pool;
    double detail_end;
    int source, unit;
};

/* Beyond the detail an On period adds only what exceeds the mean, and other phases add nothing. */
static void add_phase(const struct walk *walk, int phase, double recent, double old) {
    const struct pool *pool = walk->pool;
    double rate = pool->pattern.phases[phase].rate;
    if (rate > 0 && recent < walk->detail_end)
        add_span(walk->path, walk->source, recent, fmin(old, walk->detail_end), rate);
    if (phase > 0)
        return;
    add_period(
        walk->path,
        (struct period){
            .recent = recent, .old = old, .copies = 1, .source = walk->source, .unit = walk->unit});
    if (old > walk->detail_end && walk->cycles->detailed_steps < walk->path->timeline->step_count) {
        double from = fmax(recent, walk->detail_end);
        double mean =
            pool->pattern.volume / pool->pattern.cycle *
            walk->cycles->means
                .rates[step_at(walk->path->timeline, fmax(from, fmin(old, 4 * from) / 2))];
        add_span(walk->path, walk->source, from, old, rate - mean);
    }
}

static void draw_long_periods(const struct walk *walk, double age, double limit) {
    const struct timeline *timeline = walk->path->timeline;
    const double *sums = walk->cycles->hazard_sums;
    while (age < limit) {
        int k = step_at(timeline, age);
        double before = k > 0 ? sums[k - 1] : 0;
        double due = before +
                     (sums[k] - before) * (age - timeline->ages[k]) / step_length(timeline, k) -
                     log(draw_uniform(&walk->path->random));
        if (due >= sums[timeline->step_count - 1])
            return;
        for (; sums[k] < due; k++)
            before = sums[k];
        double end =
            timeline->ages[k] + (due - before) / (sums[k] - before) * step_length(timeline, k);
        age = fmin(end + law_beyond(&walk->pool->pattern.phases[0].length,
                                    walk->cycles->long_from[k], draw_uniform(&walk->path->random)),
                   1e200);
        if (end < limit)
            add_phase(walk, 0, end, limit < horizon_of(timeline) ? fmin(age, limit) : age);
    }
}

/* From the start of a phase, at this age, into the past. */
static void walk_older(const struct walk *walk, int phase, double age, double limit) {
    const struct pattern *pattern = &walk->pool->pattern;
    double end = fmin(limit, walk->detail_end);
    while (age < end) {
        phase = (phase + pattern->phase_count - 1) % pattern->phase_count;
        double start = age + law_draw(&pattern->phases[phase].length, &walk->path->random.rng);
        add_phase(walk, phase, age,
                  limit < horizon_of(walk->path->timeline) ? fmin(start, limit) : start);
        age = start;
    }
    draw_long_periods(walk, phase == 0 ? age : fmax(end, fmin(age, walk->detail_end)), limit);
}

static void walk_younger(const struct walk *walk, double age) {
    const struct pattern *pattern = &walk->pool->pattern;
    for (int phase = 1; age > 0; phase = (phase + 1) % pattern->phase_count) {
        double end = age - law_draw(&pattern->phases[phase].length, &walk->path->random.rng);
        add_phase(walk, phase, fmax(end, -1e200), age);
        age = end;
    }
}

static void walk_from_now(const struct walk *walk, double limit) {
    const struct pattern *pattern = &walk->pool->pattern;
    const gsl_rng *rng = &walk->path->random.rng;
    int phase = draw_phase(pattern, rng);
    double start = fmin(law_draw_residual(&pattern->phases[phase].length, rng), 1e200);
    add_phase(walk, phase, -1e200,
              limit < horizon_of(walk->path->timeline) ? fmin(start, limit) : start);
    walk_older(walk, phase, start, limit);
}

void draw_unit(struct sample_path *path, const struct cycles *cycles, int source, int unit,
               const struct period *given) {
    struct walk walk = {path,
                        cycles,
                        &path->subnetwork->pools[path->subnetwork->sources[source].pool],
                        path->timeline->ages[cycles->detailed_steps],
                        source,
                        unit};
    double horizon = horizon_of(path->timeline);
    if (!given) {
        walk_from_now(&walk, horizon);
        return;
    }
    add_phase(&walk, 0, given->recent, given->old);
    /* Many cycles on, the source has forgotten the given period. */
    if (given->recent > walk.detail_end)
        walk_from_now(&walk, given->recent);
    else
        walk_younger(&walk, given->recent);
    walk_older(&walk, 0, given->old, horizon);
}
