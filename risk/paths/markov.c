#include "risk/paths/markov.h"

#include "sources/markov_source.h"

struct markov_tilt markov_tilt_of(const struct pool *pool, double theta, double recent,
                                  double old) {
    struct markov_source source = markov_source_of(&pool->pattern, old - recent);
    struct markov_modes modes = markov_modes_of(&source, theta);
    double growth = creal(modes.growth), gap = creal(modes.gap), on = source.on_rate;
    return (struct markov_tilt){on,
                                source.off_rate,
                                recent,
                                old,
                                growth,
                                gap,
                                {creal(modes.weights[0]), creal(modes.weights[1])},
                                {1 + growth / on, 1 + (growth - gap) / on}};
}

static double expectation(const struct markov_tilt *tilt, bool on, double left) {
    double fading = tilt->weights[1] * exp(-tilt->gap * left);
    return on ? tilt->weights[0] * tilt->vectors[0] + fading * tilt->vectors[1]
              : tilt->weights[0] + fading;
}

static double odds_factor(const struct markov_tilt *tilt, double left) {
    return expectation(tilt, true, left) / expectation(tilt, false, left);
}

double markov_activity(const struct markov_tilt *tilt) {
    double odds = tilt->on_rate / tilt->off_rate * tilt->vectors[0] * tilt->vectors[0];
    return odds / (1 + odds);
}

struct chain {
    struct sample_path *path;
    const struct markov_tilt *tilt;
    int source;
    double units, rate, on;
};

/* Runs from one age to another, in either direction. A tilted run thins the fastest rates. */
static void run_chain(struct chain *chain, double age, double until, bool tilted) {
    const struct markov_tilt *tilt = chain->tilt;
    struct random *random = &chain->path->random;
    double direction = until > age ? 1 : -1,
           extreme = tilted ? odds_factor(tilt, tilt->old - age) : 1;
    for (;;) {
        double up = (chain->units - chain->on) * tilt->on_rate, down = chain->on * tilt->off_rate;
        double most_up = up * fmax(1, extreme), total = most_up + down / fmin(1, extreme);
        age -= direction * log(draw_uniform(random)) / total;
        if (direction * (until - age) <= 0)
            return;
        double place = draw_uniform(random) * total, step = 0;
        extreme = tilted ? odds_factor(tilt, tilt->old - age) : 1;
        if (place < most_up)
            step = place < up * extreme;
        else
            step = -(place - most_up < down / extreme);
        chain->on += step;
        chain->path->work_done += 0.5;
        if (step != 0)
            add_span(chain->path, chain->source, 0, age, -direction * step * chain->rate);
    }
}

void draw_markov(struct sample_path *path, const struct cycles *cycles, int source,
                 const struct markov_tilt *tilt) {
    const struct source *drawn = &path->subnetwork->sources[source];
    struct chain chain = {
        path, tilt, source, (double)drawn->count, path->subnetwork->pools[drawn->pool].rate, 0};
    double end = path->timeline->ages[cycles->detailed_steps];
    bool tilted = tilt->growth != 0 && tilt->recent < end;
    double pivot = tilted ? tilt->recent : 0,
           odds =
               tilt->on_rate / tilt->off_rate * (tilted ? odds_factor(tilt, tilt->old - pivot) : 1);
    double on = 0;
    for (int64_t left = drawn->count; left > 0; left -= INT32_MAX)
        on += gsl_ran_binomial(&path->random.rng, odds / (1 + odds),
                               (unsigned)(left < INT32_MAX ? left : INT32_MAX));
    chain.on = on;
    if (pivot > 0)
        run_chain(&chain, pivot, 0, false);
    chain.on = on;
    if (tilted)
        run_chain(&chain, pivot, fmin(end, tilt->old), true);
    if (!tilted || tilt->old < end)
        run_chain(&chain, tilted ? tilt->old : 0, end, false);
    add_span(path, source, 0, end, chain.on * chain.rate);
}
