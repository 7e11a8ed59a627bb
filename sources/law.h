/* The random length of a period, or size of a burst. */
#ifndef SOURCES_LAW_H
#define SOURCES_LAW_H

#include <gsl/gsl_randist.h>
#include <math.h>

/* Pareto, with the tail (t / least)^-(1 + beta); exponential if beta is infinite; and fixed at
 * the mean if beta is 0. */
struct law {
    double mean, beta, least;
};

static inline struct law law_fixed(double value) { return (struct law){.mean = value}; }

static inline struct law law_random(double mean, double beta) {
    return (struct law){mean, beta, isinf(beta) ? 0 : mean * (beta / (1 + beta))};
}

static inline double law_draw(const struct law *law, const gsl_rng *rng) {
    if (law->beta == 0)
        return law->mean;
    return isinf(law->beta) ? gsl_ran_exponential(rng, law->mean)
                            : gsl_ran_pareto(rng, 1 + law->beta, law->least);
}

/* What is left of a period in progress at a random time. Its tail is 1 - t / mean up to the least
 * value, and then (t / least)^-beta / (1 + beta). */
static inline double law_draw_residual(const struct law *law, const gsl_rng *rng) {
    if (isinf(law->beta))
        return gsl_ran_exponential(rng, law->mean);
    double tail = gsl_rng_uniform_pos(rng), scaled = tail * (1 + law->beta);
    return law->beta == 0 || scaled >= 1 ? law->mean * (1 - tail)
                                         : law->least * pow(scaled, -1 / law->beta);
}

#endif
