/* Signs that durations were cut off, as by an exporter's active timeout. See "Cut-off durations" in
 * docs/fit-method.md. */
#ifndef FORMULAS_FIT_CUT_OFF_H
#define FORMULAS_FIT_CUT_OFF_H

#include "formulas/fit/sample.h"

struct cut_off {
    double floor;   /* durations below this are whole; INFINITY if there is no sign of a cut */
    double typical; /* where they are cut */
    size_t piled;   /* how many were cut, where that shows; otherwise 0 */
};

struct cut_off find_cut_off(struct duration_sample sample);

/* True when flows that have lasted longer end clearly less readily, up to a third of the longest.
 * That is how a heavy tail begins, whatever has ended it. */
bool hazard_falls(struct duration_sample sample);

/* A power law fitted to the durations above `start`, of which those from `ceiling` on are censored:
 * known only to be that long. */
struct censored_law {
    double start, ceiling;
    size_t ended, censored;
    double shape;            /* NAN if none ended */
    double exponential_lead; /* the log-likelihood of an exponential law, less that of this one */
};

/* From the k longest durations, with the next one as the start. Needs k below their count. */
struct censored_law fit_censored(struct duration_sample sample, size_t k, double ceiling);

/* The same over the two octaves below half of `longest`, which even a timeout that is twice as late
 * for some flows as for others leaves alone. */
struct censored_law fit_below_half(struct duration_sample sample, double longest);

#endif
