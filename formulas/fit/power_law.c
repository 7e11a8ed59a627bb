/* Clauset, Shalizi and Newman, "Power-law distributions in empirical data"; Guillou and Hall,
 * "A diagnostic for selecting the threshold in extreme value analysis". */
#include "formulas/fit/power_law.h"

#include "support/guards/gsl_guard.h"
#include "support/guards/igraph_guard.h"
#include "support/memory.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>

/* Each test wrongly rejects about 1 % of true power laws. */
#define MOST_DISTANCE 1.308
#define MOST_TREND 2.576

/* Of Gamma(k)/k. GSL's iteration fails from about k = 1,100; there the Cornish-Fisher expansion is
 * good to 1e-5. */
static double gamma_quantile(double k, double probability) {
    double z = gsl_cdf_ugaussian_Pinv(probability);
    if (k > 1000)
        return 1 + z / sqrt(k) + (z * z - 1) / (3 * k);
    gsl_guard_enter();
    double quantile = gsl_cdf_gamma_Pinv(probability, k, 1 / k);
    gsl_guard_leave();
    return quantile;
}

/* Below a ceiling c the likelihood peaks where the mean of log(x/u) / log(c/u) equals
 * 1/z - 1/(e^z - 1), which falls from 1/2 to 0 as z = shape log(c/u) grows. */
static double truncated_exponent(const double *x, size_t k, double range) {
    double mean = 0, low = 1e-3, high = 1e6;
    for (size_t i = 0; i < k; i++)
        mean += log(x[i] / x[k]) / (range * (double)k);
    while (high > low * (1 + 1e-12)) {
        double z = sqrt(low * high);
        if (1 / z - 1 / expm1(z) > mean)
            low = z;
        else
            high = z;
    }
    return low;
}

/* Writes x/u for the k longest. Below a ceiling it writes 1 / P(X > x) instead, which follows an
 * unlimited power law if the fit is right. Returns z, which is INFINITY without a ceiling. */
static double scale_tail(const double *x, size_t k, double ceiling, double *scaled) {
    double range = log(ceiling / x[k]);
    double z = isinf(ceiling) ? INFINITY : truncated_exponent(x, k, range);
    for (size_t i = 0; i < k; i++) {
        scaled[i] = x[i] / x[k];
        if (isinf(z))
            continue;
        double exponent = z * log(scaled[i]) / range;
        double beyond = exp(-exponent) * expm1(exponent - z) / expm1(-z);
        scaled[i] = fmax(1, fmin(1 / beyond, 1e300));
    }
    return z;
}

static bool igraph_fit(buftail_context *ctx, const double *scaled, size_t k,
                       igraph_plfit_result_t *result) {
    igraph_vector_t view = view_of_reals(scaled, (igraph_integer_t)k);
    struct igraph_guard guard = igraph_guard_enter();
    igraph_error_t code = igraph_power_law_fit(&view, result, 1, true);
    igraph_guard_leave(guard);
    return igraph_succeeded(ctx, code, "fitting a power law");
}

/* Under a power law the spacings i log(x_i / x_(i+1)) are independent with one exponential law.
 * Their trend over i, in standard deviations, shows a bend in the tail. */
static double slope_trend(const double *scaled, size_t k) {
    double sum = 0, weighted = 0, n = (double)k;
    for (size_t i = 0; i < k; i++) {
        double rank = (double)(i + 1);
        double spacing = rank * log(scaled[i] / (i + 1 < k ? scaled[i + 1] : 1));
        sum += spacing;
        weighted += (rank / (n + 1) - 0.5) * spacing;
    }
    return sqrt(12 * n) * weighted / sum;
}

/* The log-likelihood ratio of an exponential excess over u to the power law, over its deviation. */
static double exponential_lead(const double *x, size_t k, double shape) {
    double n = (double)k, excess = 0, sum = 0, squares = 0;
    for (size_t i = 0; i < k; i++)
        excess += (x[i] / x[k] - 1) / n;
    for (size_t i = 0; i < k; i++) {
        double ratio = x[i] / x[k];
        double lead = (shape + 1) * log(ratio) - (ratio - 1) / excess - log(shape * excess);
        sum += lead;
        squares += lead * lead;
    }
    return sum / sqrt(squares - sum * sum / n);
}

/* shape * sum of log(x/u) has the law Gamma(k). */
void shape_interval(double shape, double count, double *low, double *high) {
    *low = shape * gamma_quantile(count, 0.025);
    *high = shape * gamma_quantile(count, 0.975);
}

/* A ceiling leaves a share 1 - (z/2 / sinh(z/2))^2 of
 * each duration's Fisher information. */
static void set_interval(struct power_law *law, double z) {
    double lost = isinf(z) ? 0 : pow(z / 2 / sinh(z / 2), 2);
    double k = fmax(1, (double)law->count * (1 - lost));
    shape_interval(law->shape, k, &law->shape_low, &law->shape_high);
}

bool fit_power_law(buftail_context *ctx, struct duration_sample sample, size_t k, double ceiling,
                   struct power_law *law) {
    const double *x = sample.longest_first;
    *law = (struct power_law){.count = k, .start = x[k], .shape = INFINITY, .misfit = INFINITY};
    if (x[0] / x[k] < 1 + 1e-9)
        return true;
    double *scaled = allocate(ctx, k, sizeof *scaled);
    if (!scaled)
        return false;
    double z = scale_tail(x, k, ceiling, scaled);
    igraph_plfit_result_t result;
    bool done = igraph_fit(ctx, scaled, k, &result);
    if (done) {
        /* igraph's alpha is the density's exponent. */
        law->shape = isinf(z) ? result.alpha - 1 : z / log(ceiling / x[k]);
        law->misfit = fmax(result.D * sqrt((double)k) / MOST_DISTANCE,
                           fabs(slope_trend(scaled, k)) / MOST_TREND);
        law->exponential_lead = isinf(z) ? exponential_lead(x, k, law->shape) : -INFINITY;
        set_interval(law, z);
    }
    free(scaled);
    return done;
}
