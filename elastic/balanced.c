#include "elastic/balanced.h"

#include <stdlib.h>

/* Rates keep their own common unit if the capacity holds at most so many of it. Otherwise the unit
 * is at most a part of the deviation of Y near the capacity, and of the capacity. */
enum { MOST_EXACT_POINTS = 8192, UNITS_IN_DEVIATION = 32, LEAST_POINTS = 512 };

/* Below this Chernoff's bound stands for the figure, which then only steers searches. */
static const double LEAST_LOG = -600;
static const double RESCALE_ABOVE = 1e20, WHOLE = 1e-9;

/* Y is `constant` and whole units: those of band b make steps[b] at once and loads[b] on average.
 */
struct lattice {
    double unit, constant;
    bool is_exact;
    double steps[MOST_BANDS], loads[MOST_BANDS];
};

/* (exp(x) - 1 - x) / x^2. */
static double curvature(double x) { return x < 1e-4 ? 0.5 + x / 6 : (expm1(x) - x) / (x * x); }

/* The root of sum a (exp(tilt r) - 1) = C - A. The sum is convex, so Newton's method comes down to
 * it from the least root of a single band. */
static double find_tilt(const struct link_traffic *traffic, double *variance) {
    const struct rate_band *bands = traffic->bands;
    double spare = traffic->capacity - traffic->load, tilt = INFINITY, step;
    for (int b = 0; b < traffic->count; b++)
        tilt = fmin(tilt, log1p(spare / bands[b].load) / bands[b].rate);
    do {
        double excess = -spare;
        *variance = 0;
        for (int b = 0; b < traffic->count; b++) {
            double added = bands[b].load * expm1(tilt * bands[b].rate);
            excess += added;
            *variance += (bands[b].load + added) * bands[b].rate;
        }
        step = excess / *variance;
        tilt -= step;
    } while (step > 1e-9 * tilt);
    return tilt;
}

static double chernoff_log(const struct link_traffic *traffic, double tilt) {
    double sum = traffic->load - traffic->capacity;
    for (const struct rate_band *band = traffic->bands; band < traffic->bands + traffic->count;
         band++)
        sum += band->load * tilt * band->rate * curvature(tilt * band->rate);
    return tilt * sum;
}

/* Euclid's algorithm; 0 if the unit would be too fine. */
static double common_unit(const struct link_traffic *traffic) {
    double least = (traffic->capacity - traffic->constant) / MOST_EXACT_POINTS, unit = 0;
    for (int b = 0; b < traffic->count; b++) {
        double larger = traffic->bands[b].rate;
        while (unit > WHOLE * traffic->bands[b].rate) {
            double rest = fabs(remainder(larger, unit));
            larger = unit;
            unit = rest;
        }
        unit = larger;
        if (unit < least)
            return 0;
    }
    return unit;
}

/* A rate that is rounded up keeps its band's mean, and its cumulant function at the tilt: it gets
 * less load, and the rest is constant. */
static struct lattice make_lattice(const struct link_traffic *traffic, double tilt,
                                   double variance) {
    struct lattice lattice = {.unit = common_unit(traffic), .constant = traffic->constant};
    lattice.is_exact = lattice.unit > 0;
    if (!lattice.is_exact) {
        double fastest = traffic->bands[traffic->count - 1].rate;
        double room = traffic->capacity - traffic->constant;
        double coarsest = fmin(sqrt(variance) / UNITS_IN_DEVIATION, room / LEAST_POINTS);
        lattice.unit = ldexp(fastest, (int)floor(log2(coarsest / fastest)));
    }
    for (int b = 0; b < traffic->count; b++) {
        double rate = traffic->bands[b].rate, load = traffic->bands[b].load;
        lattice.steps[b] = ceil(rate / lattice.unit * (1 - WHOLE));
        double rounded = lattice.steps[b] * lattice.unit;
        double kept = lattice.is_exact ? load
                                       : load * rate * curvature(tilt * rate) /
                                             (rounded * curvature(tilt * rounded));
        lattice.loads[b] = kept / lattice.unit;
        lattice.constant += load - kept;
    }
    return lattice;
}

/* n p(n) = sum of a p(n - r), up to `top`. The weights are p(n) exp(tilt n) in some scale, so that
 * those near the top are the largest. Returns log(p(top) / weights[top]). */
static double fill_weights(const struct lattice *lattice, int count, double tilt, int top,
                           double *weights) {
    double log_scale = -tilt * top, loads[MOST_BANDS];
    for (int b = 0; b < count; b++) {
        log_scale -= lattice->loads[b] / lattice->steps[b];
        loads[b] = lattice->loads[b] * exp(tilt * lattice->steps[b]);
    }
    weights[0] = 1;
    int first = 0; /* weights before it have become 0 */
    for (int n = 1; n <= top; n++) {
        double sum = 0;
        for (int b = 0; b < count && lattice->steps[b] <= n; b++)
            sum += loads[b] * weights[n - (int)lattice->steps[b]];
        weights[n] = sum / n;
        if (weights[n] < RESCALE_ABOVE)
            continue;
        double factor = 1 / weights[n];
        log_scale -= log(factor);
        for (int i = first; i <= n; i++)
            weights[i] = weights[i] < 1e-200 ? 0 : weights[i] * factor;
        while (weights[first] == 0)
            first++;
    }
    return log_scale;
}

/* Turns the weights into probabilities. Those far below the mean may underflow. */
static void remove_tilt(double *weights, int top, double tilt, double log_scale) {
    for (int n = 0; n <= top; n++)
        weights[n] = weights[n] > 0 ? exp(log(weights[n]) + log_scale + tilt * (top - n)) : 0;
}

/* The link of `room` units, whose top point counts for the share `top_share`. With p the law of Y,
 * W (C - A) = sum of a P(C - r < Y <= C), and a bit's delay is
 * (W + E[(1 - (C - Y) / r)+; Y <= C]) / ((C - A) (P(Y <= C) + W)). */
static void sum_up(const struct link_traffic *traffic, const struct lattice *lattice,
                   const double *p, int top, double top_share, struct link_law *law) {
    double spare = traffic->capacity - traffic->load, below = top_share * p[top], crossing = 0;
    double room = (traffic->capacity - lattice->constant) / lattice->unit;
    for (int n = 0; n < top; n++)
        below += p[n];
    for (int b = 0; b < traffic->count; b++) {
        int from = (int)fmax(top - lattice->steps[b], -1);
        double near = top_share * p[top] + (from >= 0 ? (1 - top_share) * p[from] : 0);
        for (int n = from + 1; n < top; n++)
            near += p[n];
        crossing += lattice->loads[b] * lattice->unit * near;
    }
    double weight = crossing / spare;
    law->total_weight = below + weight;
    law->log_congested = log(weight / law->total_weight);
    for (int b = 0; b < traffic->count; b++) {
        double steps = fmin(traffic->bands[b].rate, traffic->capacity) / lattice->unit;
        double held = weight;
        for (int n = top; n >= 0 && room - n < steps; n--)
            held += (n == top ? top_share : 1) * p[n] * fmin(1, 1 - (room - n) / steps);
        law->delays[b] = held / (spare * law->total_weight);
    }
}

bool solve_link(buftail_context *ctx, const struct link_traffic *traffic, struct link_law *law) {
    *law = (struct link_law){is_unstable(traffic) ? 0 : -INFINITY, 1, .is_exact = true};
    if (is_unstable(traffic) || traffic->count == 0)
        return true;
    double variance;
    law->tilt = find_tilt(traffic, &variance);
    law->log_congested = chernoff_log(traffic, law->tilt);
    if (!(law->log_congested > LEAST_LOG))
        return true;
    struct lattice lattice = make_lattice(traffic, law->tilt, variance);
    law->is_exact = lattice.is_exact;
    /* Rounded rates blur each point over its unit, which keeps the figures smooth in the load. */
    double room = (traffic->capacity - lattice.constant) / lattice.unit;
    double end = lattice.is_exact ? room * (1 + WHOLE) : room + 0.5;
    int top = (int)end;
    double *weights = allocate(ctx, (size_t)top + 1, sizeof *weights);
    if (!weights)
        return false;
    double tilt = law->tilt * lattice.unit;
    remove_tilt(weights, top, tilt, fill_weights(&lattice, traffic->count, tilt, top, weights));
    sum_up(traffic, &lattice, weights, top, lattice.is_exact ? 1 : end - top, law);
    free(weights);
    return true;
}
