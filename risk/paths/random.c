#include "risk/paths/random.h"

#include <math.h>

static unsigned long next_integer(void *state) {
    return (unsigned long)(next_uniform(state) * 0x1p32);
}
static double next_double(void *state) { return next_uniform(state); }

static const gsl_rng_type split_mix_type = {"splitmix64", 0xFFFFFFFFUL, 0, sizeof(uint64_t), NULL,
                                            next_integer, next_double};

void random_seed(struct random *random, uint64_t key, uint64_t number) {
    random->state = split_mix(split_mix(key) + number);
    random->rng = (gsl_rng){&split_mix_type, &random->state};
}

/* GSL counts in 32 bits. Beyond a million the normal law is as good. */
double draw_poisson(struct random *random, double mean) {
    if (!(mean > 0))
        return 0;
    if (mean < 1e6)
        return gsl_ran_poisson(&random->rng, mean);
    return round(mean + gsl_ran_gaussian_ziggurat(&random->rng, sqrt(mean)));
}
