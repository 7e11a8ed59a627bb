#include "formulas/regulated/profile.h"

#include "formulas/regulated/regulated.h"

#include <gsl/gsl_sort_double.h>

struct profile {
    double peak, mean;
    double peak_end, mean_end, period;
};

/* The data sent from the start of a period until time u, within two periods. */
static double sent_until(const struct profile *profile, double u) {
    if (u > profile->period)
        return profile->mean * profile->period + sent_until(profile, u - profile->period);
    return profile->peak * fmin(u, profile->peak_end) +
           profile->mean * fmax(0, fmin(u, profile->mean_end) - profile->peak_end);
}

struct window_law window_law(const struct traffic_class *traffic, double t) {
    struct profile profile = {traffic->rate, source_mean(traffic), peak_time(traffic), 0, 0};
    profile.mean_end = fmax(t, profile.peak_end);
    profile.period = profile.mean_end + traffic->burst / profile.mean;
    /* The phases at which either end of the window meets a change of rate. */
    double phases[PROFILE_PIECES + 1] = {0, profile.peak_end, profile.mean_end};
    for (int i = 0; i < 3; i++)
        phases[3 + i] = phases[i] - t + (phases[i] < t ? profile.period : 0);
    phases[PROFILE_PIECES] = profile.period;
    gsl_sort(phases, 1, PROFILE_PIECES + 1);

    struct window_law law = {.largest = sent_until(&profile, t)};
    double before = law.largest;
    for (int i = 0; i < PROFILE_PIECES; i++) {
        double end = phases[i + 1];
        double after = sent_until(&profile, end + t) - sent_until(&profile, end);
        after = fmin(after, law.largest);
        law.pieces[i] = (struct uniform_piece){(end - phases[i]) / profile.period,
                                               fmin(before, after), fmax(before, after)};
        before = after;
    }
    return law;
}

/* A uniform law on [0, 1] weighted by exp(-y x). */
struct unit_law {
    double mass, mean, variance;
};

static struct unit_law tilt_unit(double y) {
    double rest = -expm1(-y);
    if (y < 1e-2)
        return (struct unit_law){y > 0 ? rest / y : 1, 0.5 - y / 12 + y * y * y / 720,
                                 1.0 / 12 - y * y / 240};
    double odds = (1 - rest) / rest;
    return (struct unit_law){rest / y, 1 / y - odds, 1 / (y * y) - odds / rest};
}

/* Moments are taken of the shortfall from the largest value, which keeps exp() in range. */
struct tilted_window tilt_law(const struct window_law *law, double tilt) {
    double mass = 0, first = 0, second = 0;
    for (int i = 0; i < PROFILE_PIECES; i++) {
        struct uniform_piece piece = law->pieces[i];
        double width = piece.high - piece.low, offset = law->largest - piece.high;
        struct unit_law unit = tilt_unit(tilt * width);
        double weight = piece.share * exp(-tilt * offset) * unit.mass;
        double shortfall = offset + width * unit.mean;
        mass += weight;
        first += weight * shortfall;
        second += weight * (shortfall * shortfall + width * width * unit.variance);
    }
    first /= mass;
    return (struct tilted_window){tilt * law->largest + log(mass), law->largest - first,
                                  second / mass - first * first};
}
