/* Exponential On-Off sources under the exact tilt exp(theta A(window)). The number that are on is a
 * reversible Markov chain, and the tilt is its Doob transform (docs/overflow.md, "Sources"). */
#ifndef RISK_PATHS_MARKOV_H
#define RISK_PATHS_MARKOV_H

#include "risk/paths/cycles.h"

/* With s of the window left, a source's E exp(theta A) is exp(growth s) times
 * weights[0] vectors[0] + weights[1] vectors[1] exp(-gap s), where a vector is 1 for Off. */
struct markov_tilt {
    double on_rate, off_rate; /* of switching on and off */
    double recent, old;
    double growth, gap, weights[2], vectors[2];
};

struct markov_tilt markov_tilt_of(const struct pool *pool, double theta, double recent, double old);

/* The share of time that a source is on in the middle of a long window. */
double markov_activity(const struct markov_tilt *tilt);

/* Draws the detailed steps of all the source's units. */
void draw_markov(struct sample_path *path, const struct cycles *cycles, int source,
                 const struct markov_tilt *tilt);

#endif
