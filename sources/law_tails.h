/* Tails and partial moments of a law, in closed form. F(x) = P(length > x), and G(x) is the
 * integral of F from x on. */
#ifndef SOURCES_LAW_TAILS_H
#define SOURCES_LAW_TAILS_H

#include "sources/law.h"

#include <stdbool.h>

static inline bool law_is_fixed(const struct law *law) { return law->beta == 0; }
static inline bool law_is_pareto(const struct law *law) { return law->least > 0; }

/* log F(x). A fixed length counts as reaching itself. */
static inline double law_log_tail(const struct law *law, double x) {
    if (law_is_fixed(law))
        return x <= law->mean ? 0 : -INFINITY;
    if (!law_is_pareto(law))
        return -x / law->mean;
    return x <= law->least ? 0 : -(1 + law->beta) * log(x / law->least);
}

static inline double law_tail(const struct law *law, double x) { return exp(law_log_tail(law, x)); }

/* The density over F. */
static inline double law_hazard(const struct law *law, double x) {
    if (law_is_pareto(law))
        return x < law->least ? 0 : (1 + law->beta) / x;
    return law_is_fixed(law) ? 0 : 1 / law->mean;
}

/* G(x) / F(x): what remains, on average, of a period that has lasted x. */
static inline double law_mean_remainder(const struct law *law, double x) {
    if (law_is_pareto(law))
        return x <= law->least ? law->mean - x : x / law->beta;
    return law_is_fixed(law) ? fmax(0, law->mean - x) : law->mean;
}

static inline double law_tail_integral(const struct law *law, double x) {
    return isinf(x) ? 0 : law_tail(law, x) * law_mean_remainder(law, x);
}

/* G(y) / G(x): of the periods in progress with x still to go, the share with y to go. */
static inline double share_outlasting(const struct law *law, double x, double y) {
    if (isinf(y))
        return 0;
    return exp(law_log_tail(law, y) - law_log_tail(law, x)) * law_mean_remainder(law, y) /
           law_mean_remainder(law, x);
}

/* E[length^2; length <= x], for a finite x. */
static inline double law_squares_below(const struct law *law, double x) {
    double mean = law->mean;
    if (law_is_fixed(law))
        return x >= mean ? mean * mean : 0;
    if (!law_is_pareto(law)) {
        double u = x / mean;
        return mean * mean *
               (u < 1e-3 ? u * u * u / 3 * (1 - 0.75 * u) : 2 - exp(-u) * (2 + u * (2 + u)));
    }
    if (x <= law->least)
        return 0;
    double logs = log(x / law->least), power = 1 - law->beta;
    return (1 + law->beta) * law->least * law->least *
           (power == 0 ? logs : expm1(power * logs) / power);
}

/* E[length; length <= x]. */
static inline double law_mean_below(const struct law *law, double x) {
    if (isinf(x))
        return law->mean;
    return fmax(0, law->mean - law_tail(law, x) * (x + law_mean_remainder(law, x)));
}

/* The length beyond x that is outlasted by this share of those beyond x. */
static inline double law_beyond(const struct law *law, double x, double share) {
    if (law_is_pareto(law))
        return fmax(x, law->least) * pow(share, -1 / (1 + law->beta));
    return law_is_fixed(law) ? law->mean : x - law->mean * log(share);
}

/* Likewise for what remains of a period in progress, whose tail is G / mean. */
static inline double law_remainder_beyond(const struct law *law, double x, double share) {
    if (isinf(law->beta))
        return x - law->mean * log(share);
    if (law_is_pareto(law) && x >= law->least)
        return x * pow(share, -1 / law->beta);
    double integral = share * (law->mean - x);
    if (law_is_fixed(law) || integral >= law->least / law->beta)
        return law->mean - integral;
    return law->least * pow(integral * law->beta / law->least, -1 / law->beta);
}

#endif
