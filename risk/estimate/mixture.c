/* A hit of value v under the old mixture would have the value v / d under a new one, where d is the
 * new density over the old. So the second moment is the sum of v^2 / d, which is convex in the
 * weights. */
#include "risk/estimate/mixture.h"

#include <stdlib.h>

enum { ROUNDS = 12 };

static const double FIRST_SHARE = 0.4;

static void improve(const struct sampling_run *run, const double *first, const double squares[2],
                    double *weights, double *gains) {
    int count = run->experiment->tilts.count;
    double total = 0;
    for (int j = 0; j < count; j++)
        gains[j] = 0;
    for (int i = 0; i < run->hits.count; i++) {
        const double *row = run->hits.rows + (size_t)i * ((size_t)count + 2), *densities = row + 2;
        double density = 0, moment = row[0] * row[0] / squares[0] +
                                     (squares[1] > 0 ? row[1] * row[1] / squares[1] : 0);
        for (int j = 0; j < count; j++)
            density += (FIRST_SHARE * first[j] + (1 - FIRST_SHARE) * weights[j]) * densities[j];
        for (int j = 0; j < count; j++)
            gains[j] += moment / (density * density) * densities[j];
    }
    for (int j = 0; j < count; j++)
        total += gains[j] = weights[j] * sqrt(gains[j]);
    for (int j = 0; j < count && total > 0 && isfinite(total); j++)
        weights[j] = gains[j] / total;
}

bool adapt_mixture(buftail_context *ctx, struct sampling_run *run) {
    const double *first = run->experiment->first_weights;
    int count = run->experiment->tilts.count;
    double sums[2] = {0}, *gains = allocate(ctx, (size_t)count, sizeof *gains);
    if (!gains)
        return false;
    for (int i = 0; i < run->hits.count; i++)
        for (int k = 0; k < 2; k++)
            sums[k] += run->hits.rows[(size_t)i * ((size_t)count + 2) + (size_t)k];
    double squares[2] = {sums[0] * sums[0], sums[1] * sums[1]};
    for (int j = 0; j < count; j++)
        run->weights[j] = first[j];
    for (int round = 0; round < ROUNDS && squares[0] > 0; round++)
        improve(run, first, squares, run->weights, gains);
    for (int j = 0; j < count; j++)
        run->weights[j] = FIRST_SHARE * first[j] + (1 - FIRST_SHARE) * run->weights[j];
    free(gains);
    return true;
}
