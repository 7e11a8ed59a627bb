/* The modes solve -S v = s D v, with S the symmetrised generator and D the drifts: one positive s
 * for each state of positive drift. For a shift h between 0 and the least of them, -S - h D is
 * positive definite, so D v = (-S - h D) v / (s - h) is a symmetric-definite problem, in which
 * states of zero drift need no care. */
#include "formulas/light/chain.h"
#include "formulas/light/spectrum.h"
#include "support/guards/gsl_guard.h"
#include "support/linear_system.h"

#include <gsl/gsl_eigen.h>

/* Eigenvectors have absolute errors. The slowest mode's weight is the product of two of their sums,
 * each of which is trusted only down to this fraction of its scale. */
static const double SMALLEST_TRUSTED = 1e-11;

struct eigensystem {
    buftail_context *ctx;
    struct arena arena;
    struct chain chain;
    double shift;
    double *values, *vectors; /* 1 / (s - h), falling; vectors in columns */
    size_t *rising;           /* the states of positive drift */
    size_t mode_count;
    double *coefficients;
    double scale; /* of the coefficients: the root of the chance of a positive drift */
};

/* These two are false when there is no solution, and record no error for that. */

static bool decompose(struct eigensystem *system) {
    const struct chain *chain = &system->chain;
    size_t n = chain->size;
    double *drifts;
    if (!ARENA_ARRAY(system->ctx, &system->arena, drifts, n * n) ||
        !ARENA_ARRAY(system->ctx, &system->arena, system->vectors, n * n) ||
        !ARENA_ARRAY(system->ctx, &system->arena, system->values, n))
        return false;
    gsl_matrix_view left = gsl_matrix_view_array(drifts, n, n);
    gsl_matrix_view right = gsl_matrix_view_array(chain->generator, n, n);
    gsl_matrix_view vectors = gsl_matrix_view_array(system->vectors, n, n);
    gsl_vector_view values = gsl_vector_view_array(system->values, n);
    gsl_matrix_scale(&right.matrix, -1);
    for (size_t i = 0; i < n; i++) {
        drifts[i * n + i] = chain->drift[i];
        chain->generator[i * n + i] -= system->shift * chain->drift[i];
    }
    gsl_eigen_gensymmv_workspace *work = gsl_eigen_gensymmv_alloc(n);
    if (!work)
        return fail_memory(system->ctx);
    int status =
        gsl_eigen_gensymmv(&left.matrix, &right.matrix, &values.vector, &vectors.matrix, work);
    gsl_eigen_gensymmv_free(work);
    return !status &&
           !gsl_eigen_gensymmv_sort(&values.vector, &vectors.matrix, GSL_EIGEN_SORT_VAL_DESC);
}

/* The queue is never empty while it rises: sum_k a_k v_k(i) = sqrt(pi_i) in those states. */
static bool fit_boundary(struct eigensystem *system) {
    const struct chain *chain = &system->chain;
    if (!ARENA_ARRAY(system->ctx, &system->arena, system->rising, chain->size))
        return false;
    size_t m = 0;
    for (size_t i = 0; i < chain->size; i++)
        if (chain->drift[i] > 0)
            system->rising[m++] = i;
    double *rows;
    if (m == 0 || !ARENA_ARRAY(system->ctx, &system->arena, rows, m * m) ||
        !ARENA_ARRAY(system->ctx, &system->arena, system->coefficients, m))
        return false;
    system->mode_count = m;
    for (size_t i = 0; i < m; i++) {
        system->coefficients[i] = chain->root_law[system->rising[i]];
        system->scale = hypot(system->scale, system->coefficients[i]);
        for (size_t k = 0; k < m; k++)
            rows[i * m + k] = system->vectors[system->rising[i] * chain->size + k];
    }
    return solve_linear_system(rows, system->coefficients, m);
}

static double mode_mass(const struct eigensystem *system, size_t k) {
    double mass = 0;
    for (size_t i = 0; i < system->chain.real_states; i++)
        mass += system->chain.root_law[i] * system->vectors[i * system->chain.size + k];
    return mass;
}

static void add_modes(const struct eigensystem *system, struct spectrum *spectrum) {
    if (!(fabs(mode_mass(system, 0)) > SMALLEST_TRUSTED &&
          fabs(system->coefficients[0]) > SMALLEST_TRUSTED * system->scale))
        return;
    for (size_t k = 0; k < system->mode_count; k++) {
        double weight = system->coefficients[k] * mode_mass(system, k);
        struct mode mode = {system->shift + 1 / system->values[k], log(fabs(weight))};
        if (weight > 0 && mode.rate > 0 && !spectrum_add(system->ctx, spectrum, mode))
            return;
    }
}

bool spectrum_of_mix(buftail_context *ctx, const struct multiplexer *mux, double decay_rate,
                     struct spectrum *spectrum) {
    if (chain_size(mux, decay_rate) > MOST_LIGHT_STATES)
        return true;
    struct eigensystem system = {.ctx = ctx, .shift = decay_rate / 2};
    gsl_guard_enter();
    if (chain_build(ctx, &system.arena, mux, decay_rate, &system.chain) && decompose(&system) &&
        fit_boundary(&system))
        add_modes(&system, spectrum);
    gsl_guard_leave();
    arena_free(&system.arena);
    return keep_going(ctx);
}
