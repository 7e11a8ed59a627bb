/* P(A > y) by inverting the transform along the tilted line. Unlike a saddlepoint formula, it stays
 * right where two or three sessions decide (docs/overflow.md, "The quick estimate"). */
#ifndef RISK_QUICK_INVERSION_H
#define RISK_QUICK_INVERSION_H

#include "risk/quick/workload.h"

struct exceedance {
    double log_probability;
    double mean_excess; /* E[A - y | A > y] */
};

/* A workspace. A zeroed one is empty, and its owner frees `phasors`. */
struct inversion {
    struct phasor *phasors;
    size_t room;
};

/* The law is blurred over a small part of 1 / theta, so a figure is off by up to a sixth. */
bool invert_workload(buftail_context *ctx, struct inversion *inversion,
                     const struct workload *workload, double amount, struct saddlepoint saddle,
                     struct exceedance *found);

#endif
