#include "formulas/roots.h"

#include "support/guards/gsl_guard.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>

enum { MOST_ITERATIONS = 200, MOST_BRACKET_STEPS = 1000 };
static const double ROOT_TOLERANCE = 1e-14, MINIMUM_TOLERANCE = 1e-7;

static bool bracket(gsl_function *function, double end, double *low, double *high) {
    for (int step = 0; step < MOST_BRACKET_STEPS; step++) {
        if (GSL_FN_EVAL(function, *high) < 0) {
            *low = *high;
            *high = fmin(2 * *high, (*high + end) / 2);
        } else if (*low == *high || GSL_FN_EVAL(function, *low) >= 0) {
            *high = *low;
            *low /= 2;
        } else {
            return true;
        }
    }
    return false;
}

static double brent(gsl_root_fsolver *solver, gsl_function *function, double low, double high) {
    int status = gsl_root_fsolver_set(solver, function, low, high);
    for (int i = 0; status == GSL_SUCCESS && i < MOST_ITERATIONS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        double width = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
        if (status == GSL_SUCCESS && width <= ROOT_TOLERANCE * high)
            return gsl_root_fsolver_root(solver);
    }
    return NAN;
}

double rising_root(buftail_context *ctx, gsl_function function, double guess, double end) {
    double root = NAN, low = guess, high = guess;
    gsl_guard_enter();
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        fail_memory(ctx);
    else if (bracket(&function, end, &low, &high))
        root = brent(solver, &function, low, high);
    gsl_root_fsolver_free(solver);
    gsl_guard_leave();
    if (isnan(root))
        fail(ctx, BUFTAIL_NUMERICAL_ERROR,
             "the queue's decay rate is out of numerical reach; check that the rates, sizes and "
             "times are in matching units");
    return root;
}

double refine_minimum(buftail_context *ctx, gsl_function function, double low, double middle,
                      double high) {
    gsl_guard_enter();
    gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (!solver)
        fail_memory(ctx);
    bool going = solver && !gsl_min_fminimizer_set(solver, &function, middle, low, high);
    for (int i = 0; going && i < MOST_ITERATIONS; i++) {
        going = gsl_min_fminimizer_iterate(solver) == GSL_SUCCESS;
        middle = gsl_min_fminimizer_x_minimum(solver);
        double width = gsl_min_fminimizer_x_upper(solver) - gsl_min_fminimizer_x_lower(solver);
        going = going && width > MINIMUM_TOLERANCE * middle;
    }
    gsl_min_fminimizer_free(solver);
    gsl_guard_leave();
    return middle;
}
