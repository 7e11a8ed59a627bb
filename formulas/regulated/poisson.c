/* With batches sigma_i at rates lambda_i = L_i / sigma_i, the tail G solves a renewal equation
 * whose terms are all positive, unlike those of Erlang's series:
 *
 *     c G(x) = sum_i lambda_i [ (sigma_i - x)^+ + integral of G from (x - sigma_i)^+ to x ]. */
#include "formulas/regulated/regulated.h"

#include "formulas/roots.h"

#include <float.h>
#include <stdlib.h>

enum {
    CELLS = 512,      /* of the grid, in the largest batch or in the level if that is less */
    FAR_BATCHES = 16, /* from this many of the largest batch on, G is exponential */
};

static double largest_batch(const struct multiplexer *mux) {
    double largest = 0;
    for (int i = 0; i < mux->class_count; i++)
        largest = fmax(largest, mux->classes[i].burst);
    return largest;
}

static double excess_bandwidth(double s, void *multiplexer) {
    const struct multiplexer *mux = multiplexer;
    double sum = -mux->capacity;
    for (int i = 0; i < mux->class_count; i++) {
        double x = s * mux->classes[i].burst;
        sum += mux->classes[i].load * expm1(x) / x;
    }
    return sum;
}

double poisson_decay_rate(buftail_context *ctx, struct multiplexer mux) {
    gsl_function function = {excess_bandwidth, &mux};
    return rising_root(ctx, function, 1 / largest_batch(&mux), INFINITY);
}

/* Cramer and Lundberg's asymptote. */
static double far_log_tail(const struct multiplexer *mux, double decay_rate, double level) {
    double twisted_drift = -mux->capacity;
    for (int i = 0; i < mux->class_count; i++)
        twisted_drift += mux->classes[i].load * exp(decay_rate * mux->classes[i].burst);
    return log((mux->capacity - multiplexer_load(mux)) / twisted_drift) - decay_rate * level;
}

/* G is taken as linear in each cell. Cell k, counted back from x, weighs its two ends so. */
struct cell_weights {
    double near, far;
};

static void weigh_cells(const struct multiplexer *mux, double step, struct cell_weights *cells) {
    for (int i = 0; i < mux->class_count; i++) {
        const struct traffic_class *traffic = &mux->classes[i];
        double weight = traffic->load / traffic->burst * step / mux->capacity;
        for (int k = 0; k <= CELLS && k * step < traffic->burst; k++) {
            double covered = fmin(1, traffic->burst / step - k);
            cells[k].near += weight * covered * (1 - covered / 2);
            cells[k].far += weight * covered * covered / 2;
        }
    }
}

static double direct_term(const struct multiplexer *mux, double x) {
    double sum = 0;
    for (int i = 0; i < mux->class_count; i++)
        sum += mux->classes[i].load * fmax(0, 1 - x / mux->classes[i].burst);
    return sum / mux->capacity;
}

static double near_tail(buftail_context *ctx, const struct multiplexer *mux, double level) {
    if (level == 0)
        return direct_term(mux, 0);
    int steps = (int)fmax(CELLS, floor(CELLS * level / largest_batch(mux)));
    double step = level / steps;
    struct cell_weights cells[CELLS + 1] = {0};
    weigh_cells(mux, step, cells);
    double *tail = allocate(ctx, (size_t)steps + 1, sizeof *tail);
    if (!tail)
        return NAN;
    tail[0] = direct_term(mux, 0);
    for (int n = 1; n <= steps; n++) {
        /* tail[n] is still 0, so its own share stays out of the sum. */
        double sum = direct_term(mux, n * step);
        for (int k = 0; k < n && k <= CELLS; k++)
            sum += cells[k].near * tail[n - k] + cells[k].far * tail[n - k - 1];
        tail[n] = sum / (1 - cells[0].near);
    }
    double last = tail[steps];
    free(tail);
    return last;
}

double poisson_log_tail(buftail_context *ctx, const struct multiplexer *mux, double decay_rate,
                        double level) {
    double tail = level < FAR_BATCHES * largest_batch(mux) ? near_tail(ctx, mux, level) : 0;
    return tail < DBL_MIN ? far_log_tail(mux, decay_rate, level) : log(tail);
}
