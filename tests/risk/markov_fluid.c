/* G_n(x) = P(n on, backlog > x) solves D G' = Q^T G. Scaled by the root of the stationary law, the
 * generator is symmetric. A buffer is empty only while it drains, and full only while it fills. */
#include "tests/risk/markov_fluid.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_STATES = 200 };

struct spectrum {
    int count;
    double roots[MOST_STATES], drifts[MOST_STATES]; /* of the stationary law, and n - C */
    gsl_vector_complex *values;
    gsl_matrix_complex *vectors;
};

static double birth_rate(struct birth_death chain, int n) {
    return n + 1 < chain.states ? chain.births - n * chain.decline : 0;
}

static struct spectrum find_spectrum(struct birth_death chain) {
    size_t count = (size_t)chain.states;
    struct spectrum found = {chain.states,
                             {1},
                             {0},
                             gsl_vector_complex_alloc(count),
                             gsl_matrix_complex_alloc(count, count)};
    gsl_matrix *matrix = gsl_matrix_calloc(count, count);
    gsl_eigen_nonsymmv_workspace *workspace = gsl_eigen_nonsymmv_alloc(count);
    double total = 0;
    for (int n = 0; n < chain.states; n++) {
        size_t row = (size_t)n;
        found.drifts[n] = n - chain.capacity;
        found.roots[n] = n > 0 ? found.roots[n - 1] * sqrt(birth_rate(chain, n - 1) / n) : 1;
        total += found.roots[n] * found.roots[n];
        gsl_matrix_set(matrix, row, row, -(birth_rate(chain, n) + n) / found.drifts[n]);
        if (n > 0)
            gsl_matrix_set(matrix, row, row - 1,
                           sqrt(birth_rate(chain, n - 1) * n) / found.drifts[n]);
        if (n + 1 < chain.states)
            gsl_matrix_set(matrix, row, row + 1,
                           sqrt(birth_rate(chain, n) * (n + 1)) / found.drifts[n]);
    }
    for (int n = 0; n < chain.states; n++)
        found.roots[n] /= sqrt(total);
    gsl_eigen_nonsymmv(matrix, found.values, found.vectors, workspace);
    gsl_eigen_nonsymmv_free(workspace);
    gsl_matrix_free(matrix);
    return found;
}

/* A mode that grows is 1 at the top, and one that decays is 1 at the bottom. */
static double mode(const struct spectrum *spectrum, int n, int k, double x, double top) {
    double value = GSL_REAL(gsl_vector_complex_get(spectrum->values, (size_t)k));
    return GSL_REAL(gsl_matrix_complex_get(spectrum->vectors, (size_t)n, (size_t)k)) *
           exp(value * (value > 1e-9 ? x - top : x));
}

/* The scaled G_n(x) for each state, in a buffer of size `top`. */
static void solve_modes(const struct spectrum *spectrum, double x, double top, double *scaled) {
    size_t count = (size_t)spectrum->count;
    gsl_matrix *matrix = gsl_matrix_alloc(count, count);
    gsl_vector *weights = gsl_vector_alloc(count);
    for (int n = 0; n < spectrum->count; n++) {
        bool filling = spectrum->drifts[n] > 0;
        gsl_vector_set(weights, (size_t)n, filling ? spectrum->roots[n] : 0);
        for (int k = 0; k < spectrum->count; k++)
            gsl_matrix_set(matrix, (size_t)n, (size_t)k,
                           mode(spectrum, n, k, filling ? 0 : top, top));
    }
    gsl_linalg_HH_svx(matrix, weights);
    for (int n = 0; n < spectrum->count; n++) {
        scaled[n] = 0;
        for (int k = 0; k < spectrum->count; k++)
            scaled[n] += gsl_vector_get(weights, (size_t)k) * mode(spectrum, n, k, x, top);
    }
    gsl_matrix_free(matrix);
    gsl_vector_free(weights);
}

struct fluid_law solve_fluid(struct birth_death chain, double level) {
    struct spectrum spectrum = find_spectrum(chain);
    struct fluid_law law = {0};
    double unlimited[MOST_STATES], limited[MOST_STATES];
    solve_modes(&spectrum, level, 1e3 * (level + 1), unlimited);
    solve_modes(&spectrum, level, level, limited);
    for (int n = 0; n < spectrum.count; n++) {
        double full = spectrum.drifts[n] > 0 ? spectrum.roots[n] * limited[n] : 0;
        law.tail += spectrum.roots[n] * unlimited[n];
        law.overflow += full;
        law.loss += full * spectrum.drifts[n];
    }
    gsl_vector_complex_free(spectrum.values);
    gsl_matrix_complex_free(spectrum.vectors);
    return law;
}
