/* Draws one past under a tilt. */
#include "risk/paths/sampler.h"

static struct period draw_addition(const struct tilted_law *law, int place,
                                   struct sample_path *path) {
    const struct addition *addition = &law->additions[place];
    const struct pool *pool =
        &path->subnetwork->pools[path->subnetwork->sources[addition->source].pool];
    struct period period = addition->added
                               ? draw_added(&pool->pattern, addition->added, &path->random)
                               : draw_boosted(law->boosts[addition->source], &path->random);
    period.source = addition->source;
    return period;
}

static void draw_poisson_additions(const struct sampler *sampler, const struct tilted_law *law,
                                   struct sample_path *path) {
    double mean = law->addition_count > 0 ? law->sums[law->addition_count - 1] : 0;
    for (int64_t count = (int64_t)draw_poisson(&path->random, mean); count > 0; count--) {
        struct period period =
            draw_addition(law, draw_place(&path->random, law->sums, law->addition_count), path);
        add_real_period(path, period,
                        sampler->listed_from[sampler->subnetwork->sources[period.source].pool]);
    }
}

static void draw_markov_pool(const struct sampler *sampler, const struct tilted_law *law, int p,
                             struct sample_path *path) {
    const struct pool *pool = &sampler->subnetwork->pools[p];
    const double *ages = sampler->timeline->ages;
    for (int i = pool->first; i < pool->end; i++) {
        double theta = law->thetas ? law->thetas[sampler->subnetwork->sources[i].stream] : 0;
        struct markov_tilt tilt =
            markov_tilt_of(pool, theta, ages[law->tilt.first], ages[law->tilt.end]);
        draw_markov(path, &sampler->cycles[p], i, &tilt);
        draw_cycle_noise(path, &sampler->cycles[p], i);
    }
}

/* A unit is drawn around an added period with the odds of the additions' counts against 1. */
static void draw_units(const struct sampler *sampler, const struct tilted_law *law, int i,
                       struct sample_path *path) {
    const struct source *source = &sampler->subnetwork->sources[i];
    const struct cycles *cycles = &sampler->cycles[source->pool];
    int first = 0, end;
    double odds = 0;
    while (first < law->addition_count && law->additions[first].source != i)
        first++;
    for (end = first; end < law->addition_count && law->additions[end].source == i; end++)
        odds += law->counts[end];
    for (int k = cycles->detailed_steps; k < sampler->timeline->step_count; k++)
        path->step_rates[k * sampler->subnetwork->stream_count + source->stream] +=
            source->load * cycles->means.rates[k];
    if (cycles->detailed_steps == 0) {
        path->rates_now[i] = source->load;
        return;
    }
    draw_cycle_noise(path, cycles, i);
    for (int unit = 0; unit < source->count; unit++) {
        double place = draw_uniform(&path->random) * (1 + odds) - 1;
        int chosen = first;
        while (chosen + 1 < end && place >= law->counts[chosen])
            place -= law->counts[chosen++];
        struct period given = place >= 0 ? draw_addition(law, chosen, path) : (struct period){0};
        draw_unit(path, cycles, i, unit, place >= 0 ? &given : NULL);
    }
}

bool draw_path(const struct sampler *sampler, int number, struct sample_path *path) {
    const struct subnetwork *subnetwork = sampler->subnetwork;
    const struct tilted_law *law = &sampler->laws[number];
    sample_path_clear(path, law->step_rates, law->rates_now);
    for (int p = 0; p < subnetwork->pool_count; p++)
        if (pool_is_poisson(&subnetwork->pools[p]))
            draw_strata(path, &subnetwork->pools[p], &sampler->strata[p], law->boosts,
                        sampler->listed_from[p]);
        else if (pool_is_markov(&subnetwork->pools[p]))
            draw_markov_pool(sampler, law, p, path);
    draw_poisson_additions(sampler, law, path);
    if (!sort_changes(path))
        return false;
    /* The exponents weigh neither of what follows. */
    path->work_is_noted = sampler->has_units || sampler->fluctuations.count > 0;
    if (path->work_is_noted)
        note_tilted_work(path);
    draw_fluctuations(path, &sampler->fluctuations);
    for (int i = 0; i < subnetwork->source_count && sampler->has_units; i++) {
        const struct pool *pool = &subnetwork->pools[subnetwork->sources[i].pool];
        if (!pool_is_poisson(pool) && !pool_is_markov(pool))
            draw_units(sampler, law, i, path);
    }
    return (!sampler->has_units || sort_changes(path)) && keep_going(path->ctx);
}
