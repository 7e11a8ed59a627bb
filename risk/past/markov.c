#include "risk/past/markov.h"

struct markov_tilt markov_tilt_of(const struct pool *pool, double theta, double recent,
                                  double old) {
    double on = 1 / pool->pattern.phases[1].length.mean,
           off = 1 / pool->pattern.phases[0].length.mean;
    double c = theta * pool->rate, trace = c - on - off;
    struct markov_tilt tilt = {on, off, recent, old, .gap = sqrt(trace * trace + 4 * on * c)};
    /* The eigenvalues' product is -on c, which gives the smaller in size without cancellation. */
    tilt.growth = trace > 0 ? (trace + tilt.gap) / 2 : 2 * on * c / (tilt.gap - trace);
    tilt.vectors[0] = 1 + tilt.growth / on;
    tilt.vectors[1] = 1 + (tilt.growth - tilt.gap) / on;
    tilt.weights[1] = tilt.growth / tilt.gap;
    tilt.weights[0] = trace > 0 ? 2 * on * c / (trace + tilt.gap) / tilt.gap : 1 - tilt.weights[1];
    return tilt;
}

static double expectation(const struct markov_tilt *tilt, bool on, double left) {
    double fading = tilt->weights[1] * exp(-tilt->gap * left);
    return on ? tilt->weights[0] * tilt->vectors[0] + fading * tilt->vectors[1]
              : tilt->weights[0] + fading;
}

static double odds_factor(const struct markov_tilt *tilt, double left) {
    return expectation(tilt, true, left) / expectation(tilt, false, left);
}

double markov_log_normaliser(const struct markov_tilt *tilt) {
    double t = tilt->old - tilt->recent;
    return tilt->growth * t + log((tilt->on_rate * expectation(tilt, true, t) +
                                   tilt->off_rate * expectation(tilt, false, t)) /
                                  (tilt->on_rate + tilt->off_rate));
}

double markov_activity(const struct markov_tilt *tilt) {
    double odds = tilt->on_rate / tilt->off_rate * tilt->vectors[0] * tilt->vectors[0];
    return odds / (1 + odds);
}

struct chain {
    struct past *past;
    const struct markov_tilt *tilt;
    int source;
    double units, rate, on;
};

/* Runs from one age to another, in either direction. A tilted run thins the fastest rates. */
static void run_chain(struct chain *chain, double age, double until, bool tilted) {
    const struct markov_tilt *tilt = chain->tilt;
    struct random *random = &chain->past->random;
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
        chain->past->work_done += 0.5;
        if (step != 0)
            add_span(chain->past, chain->source, 0, age, -direction * step * chain->rate);
    }
}

void draw_markov(struct past *past, const struct cycles *cycles, int source,
                 const struct markov_tilt *tilt) {
    const struct source *drawn = &past->subnetwork->sources[source];
    struct chain chain = {
        past, tilt, source, (double)drawn->count, past->subnetwork->pools[drawn->pool].rate, 0};
    double end = past->timeline->ages[cycles->detailed_steps];
    bool tilted = tilt->growth != 0 && tilt->recent < end;
    double pivot = tilted ? tilt->recent : 0,
           odds =
               tilt->on_rate / tilt->off_rate * (tilted ? odds_factor(tilt, tilt->old - pivot) : 1);
    double on = 0;
    for (int64_t left = drawn->count; left > 0; left -= INT32_MAX)
        on += gsl_ran_binomial(&past->random.rng, odds / (1 + odds),
                               (unsigned)(left < INT32_MAX ? left : INT32_MAX));
    chain.on = on;
    if (pivot > 0)
        run_chain(&chain, pivot, 0, false);
    chain.on = on;
    if (tilted)
        run_chain(&chain, pivot, fmin(end, tilt->old), true);
    if (!tilted || tilt->old < end)
        run_chain(&chain, tilted ? tilt->old : 0, end, false);
    add_span(past, source, 0, end, chain.on * chain.rate);
}
