/* Arithmetic on natural logarithms, so that 1e-400 stays apart from 0. Zero is -INFINITY. */
#ifndef FORMULAS_LOGS_H
#define FORMULAS_LOGS_H

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* log(e^a + e^b) */
static inline double log_add(double a, double b) {
    double high = fmax(a, b);
    return isinf(high) ? high : high + log1p(exp(-fabs(a - b)));
}

/* Unlike lgamma, GSL's function writes no global; it raises no error for n >= 0. */
static inline double log_factorial(double n) { return gsl_sf_lngamma(n + 1); }

/* For large n, Stirling's series for n! / (n - k)! avoids the difference of two huge numbers. */
static inline double log_choose(double n, double k) {
    k = fmin(k, n - k);
    double rest = n - k;
    double falling = n < 1e4
                         ? log_factorial(n) - log_factorial(rest)
                         : k * (log(n) - 1) - (rest + 0.5) * log1p(-k / n) - k / (12 * n * rest);
    return falling - log_factorial(k);
}

#endif
