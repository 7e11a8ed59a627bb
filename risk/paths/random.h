/* SplitMix64 (Steele, Lea and Flood) as a GSL generator. GSL's own give 32 bits and are slow to
 * seed, and each sample needs a stream of its own so that threads cannot change it. */
#ifndef RISK_PATHS_RANDOM_H
#define RISK_PATHS_RANDOM_H

#include "support/split_mix.h"

#include <gsl/gsl_randist.h>

/* It points into itself, so it must not be copied. */
struct random {
    uint64_t state;
    gsl_rng rng;
};

void random_seed(struct random *random, uint64_t key, uint64_t number);

/* Strictly between 0 and 1. */
static inline double next_uniform(uint64_t *state) {
    return ((double)(int64_t)(split_mix(*state += SPLIT_MIX_STEP) >> 12) + 0.5) * 0x1p-52;
}

static inline double draw_uniform(struct random *random) { return next_uniform(&random->state); }

/* For any mean that a double holds. */
double draw_poisson(struct random *random, double mean);

/* The first place whose running sum exceeds a uniform share of the last. */
static inline int draw_place(struct random *random, const double *sums, int count) {
    double share = draw_uniform(random) * sums[count - 1];
    int place = 0;
    for (int left = count; left > 1; left -= left / 2)
        place += sums[place + left / 2 - 1] <= share ? left / 2 : 0;
    return place;
}

#endif
