/* One matrix for one set of readings: a gravity matrix, scaled to each counter in turn. This is the
 * tomogravity of Zhang, Roughan, Duffield and Greenberg, with entropy for the distance. */
#ifndef TOPOLOGY_DEMANDS_SCALING_H
#define TOPOLOGY_DEMANDS_SCALING_H

#include "topology/demands/equations.h"

struct scaling {
    const struct equations *equations;
    double *demands;  /* for each pair */
    double *readings; /* for each equation; NAN leaves it out */
    double *pulls;    /* for each equation: the logarithm of all that it has scaled by */
    double *masses;   /* what each node sends, and then what each receives */
};

bool scaling_init(buftail_context *ctx, struct arena *arena, const struct equations *equations,
                  struct scaling *scaling);

/* Fits the demands to the readings, starting from those that it has. */
void scaling_fit(struct scaling *scaling, int most_sweeps);

/* Starts from equal demands. Each round replaces them with the gravity matrix of their totals. */
void scaling_fit_afresh(struct scaling *scaling, int rounds, int most_sweeps);

/* What the demands put on a counter. */
double scaling_load(const struct scaling *scaling, int equation);

#endif
