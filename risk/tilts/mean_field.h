/* The fixed point of a subnetwork whose streams enter at constant rates. */
#ifndef RISK_TILTS_MEAN_FIELD_H
#define RISK_TILTS_MEAN_FIELD_H

#include "risk/paths/subnetwork.h"

struct mean_field {
    const struct subnetwork *subnetwork;
    double *rates; /* for each stream; the caller sets them */
    double *inputs;
    double totals[MOST_REPLAYED], passed[MOST_REPLAYED], slopes[MOST_REPLAYED];
    bool soft; /* a queue begins to throttle somewhat below its capacity, as it does in spells */
};

bool mean_field_start(buftail_context *ctx, struct arena *arena,
                      const struct subnetwork *subnetwork, bool soft, struct mean_field *field);

/* Sets `totals` to each queue's input. */
void mean_field_solve(struct mean_field *field);

/* After a solve: the derivative of queue 0's input by each stream's rate. It is negative for a
 * rival of the traffic to queue 0. The array needs one more place than there are streams. */
void mean_field_gradient(const struct mean_field *field, double *gradient);

#endif
