#include "evaluate/period/burstiness.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "support/memory.h"

/* A reading that stands d above the mean of its neighbours hides a variance of RISING d^2 in each
 * octave of time below the slot, and one that stands below them FALLING d^2. A small part comes
 * from the period's mean instead, so that no slot counts as perfectly smooth. */
static const double RISING = 0.8, FALLING = 0.04, POOLED_SHARE = 0.03;

/* That variance is itself uncertain: these are Gauss-Hermite's three points for a lognormal factor
 * with sigma 1.1 and mean 1. */
static const struct {
    double factor, weight;
} SPREADS[] = {{3.670, 1.0 / 6}, {0.546, 2.0 / 3}, {0.0812, 1.0 / 6}};

/* The data that the constants were fitted to span this many octaves. */
static const double FITTED_OCTAVES = 3.6;

static double wobble(const struct period *period, const float *loads, int t) {
    double before = t > 0 ? loads[t - 1] : NAN,
           after = t + 1 < period->slot_count ? loads[t + 1] : NAN;
    double gap = loads[t] - (isnan(before) ? after : isnan(after) ? before : (before + after) / 2);
    return gap * gap * (gap > 0 ? RISING : FALLING);
}

/* P(X > ratio E X) for a gamma law, where deviance = ratio - 1 - log ratio. But for small shapes,
 * Lugannani and Rice's saddlepoint formula is as good as the exact one, and far quicker. */
static double gamma_tail(double shape, double ratio, double deviance) {
    static const double VANISHING = 80;
    if (shape * deviance > VANISHING)
        return ratio < 1;
    if (shape < 0.5)
        return gsl_sf_gamma_inc_Q(shape, shape * ratio);
    double r = copysign(sqrt(2 * shape * deviance), ratio - 1), root = sqrt(shape);
    double correction = fabs(ratio - 1) < 1e-4 ? -1 / (3 * root) : 1 / ((ratio - 1) * root) - 1 / r;
    return fmin(1, fmax(0, erfc(r / M_SQRT2) / 2 + exp(-r * r / 2) / sqrt(2 * M_PI) * correction));
}

double chances_from_readings(const struct period *period, const float *loads, double capacity,
                             double window, float *chances) {
    double wobbles = 0, wobbling = 0, lost = 0, count = 0,
           octaves = fmax(0, log2(period->step / window));
    for (int t = 0; t < period->slot_count; t++) {
        double own = wobble(period, loads, t);
        wobbles += isnan(own) ? 0 : own;
        wobbling += isnan(own) ? 0 : loads[t];
    }
    for (int t = 0; t < period->slot_count; t++) {
        double load = loads[t], own = wobble(period, loads, t),
               pooled = wobbling > 0 ? wobbles * load / wobbling : 0;
        double variance = octaves * (isnan(own) ? pooled : own + POOLED_SHARE * (pooled - own));
        count += !isnan(load);
        lost += load > capacity ? load - capacity : 0;
        chances[t] = isnan(load) ? NAN : load > capacity ? 1 : 0;
        if (!(variance > 0 && load > 0))
            continue;
        double ratio = capacity / load, deviance = ratio - 1 - log(ratio), chance = 0;
        for (size_t i = 0; i < COUNT_OF(SPREADS); i++) {
            double spread = variance * SPREADS[i].factor,
                   part = SPREADS[i].weight * gamma_tail(load * load / spread, ratio, deviance);
            chance += part;
            /* The tail falls off at the saddlepoint's rate, and near the mean as a normal one. */
            lost += part > 0 && ratio > 1
                        ? part / (load / spread * (1 - 1 / ratio) + 1.25 / sqrt(spread))
                        : 0;
        }
        chances[t] = (float)chance;
    }
    return count > 0 ? lost / count : 0;
}

/* A factor, and a power for the rare events that no data confirm. Both grow as the window gets
 * finer than the data that they were fitted to. */
struct figure figure_from_readings(const struct period *period, double chance, double window,
                                   double min_probability) {
    static const double TOO_HIGH = 4.5, TOO_LOW = 7, POWER = 0.28;
    double reach = pow(fmax(1, log2(period->step / window) / FITTED_OCTAVES), 0.25);
    double high =
        fmin(1, fmax(chance * pow(TOO_LOW, reach), pow(chance, 1 - fmin(0.5, POWER * reach))));
    if (high <= min_probability)
        return (struct figure){chance, 0, min_probability, METHOD_NEGLIGIBLE, 0, 0};
    double low = fmin(chance / pow(TOO_HIGH, reach), pow(chance, 1 + POWER * reach));
    return (struct figure){chance, low, high, METHOD_QUICK, DOUBT_FROM_READINGS, 0};
}
