/* Roots and minima in one variable, by GSL. */
#ifndef FORMULAS_ROOTS_H
#define FORMULAS_ROOTS_H

#include "support/context.h"

#include <gsl/gsl_math.h>

/* The root in (0, end) of a function that rises from below zero. The search starts at `guess`, and
 * `end` may be INFINITY. Returns NAN, with an error, on failure. */
double rising_root(buftail_context *ctx, gsl_function function, double guess, double end);

/* A local minimum between low and high. It is `middle` unless the value there is below both ends.
 */
double refine_minimum(buftail_context *ctx, gsl_function function, double low, double middle,
                      double high);

#endif
