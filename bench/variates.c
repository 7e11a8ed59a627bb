/* The yardstick for the simulator: only drawing its random variates with GSL, an exponential gap
 * and a Pareto length for each session. The argument is the number of variates. */
#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    long long draws = argc == 2 ? strtoll(argv[1], NULL, 10) : 0;
    if (draws <= 0) {
        fputs("usage: variates COUNT\n", stderr);
        return 2;
    }
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    double sum = 0;
    for (long long i = 0; i < draws; i += 2)
        sum += gsl_ran_exponential(rng, 0.1) + gsl_ran_pareto(rng, 2.5, 0.6);
    gsl_rng_free(rng);
    printf("%g\n", sum);
    return 0;
}
