#include "fluid/simulation/gamma_interval.h"

#include "support/guards/gsl_guard.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* GSL's iteration fails for very large shapes, where the law is normal but for a known shift. */
static const double NEARLY_NORMAL = 1000;

static double gamma_quantile(double mean, double variance, double deviate) {
    if (!(mean > 0 && variance > 0))
        return fmax(mean, 0);
    double shape = mean * mean / variance, quantile = NAN;
    if (shape < NEARLY_NORMAL) {
        double tail = gsl_cdf_ugaussian_Q(fabs(deviate));
        gsl_guard_enter();
        quantile =
            deviate < 0 ? gsl_cdf_gamma_Pinv(tail, shape, 1) : gsl_cdf_gamma_Qinv(tail, shape, 1);
        gsl_guard_leave();
    }
    if (!isfinite(quantile))
        quantile = deviate < 0 && shape < deviate * deviate
                       ? 0
                       : shape + deviate * sqrt(shape) + (deviate * deviate - 1) / 3;
    return quantile * variance / mean;
}

struct gamma_interval gamma_interval(double sum, double variance, double largest, double deviate) {
    return (struct gamma_interval){
        gamma_quantile(sum, variance, -deviate),
        gamma_quantile(sum + largest, variance + largest * largest, deviate)};
}
