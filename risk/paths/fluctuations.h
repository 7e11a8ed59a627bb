/* A small buffer upstream loses fluid in spells that may be far shorter than a step, and a step's
 * mean would hide them. Fluctuations put back the spread of the rate: in each step they are a fresh
 * draw of the hidden sessions, less their mean (docs/overflow.md, "Resolution"). */
#ifndef RISK_PATHS_FLUCTUATIONS_H
#define RISK_PATHS_FLUCTUATIONS_H

#include "risk/paths/strata.h"

struct fluctuation_kind {
    int step, pool;
    double count, rate;
    bool stand_ins; /* they have random signs, and so no mean */
};

struct fluctuations {
    struct fluctuation_kind *kinds;
    int count;
    double *buffers; /* by step and queue, stretched as the spells are; NULL without fluctuations */
};

/* `means` holds one for each pool. */
bool fluctuations_build(buftail_context *ctx, struct arena *arena,
                        const struct subnetwork *subnetwork, const struct timeline *timeline,
                        const struct step_means *const *means, struct fluctuations *fluctuations);

void draw_fluctuations(struct sample_path *path, const struct fluctuations *fluctuations);

#endif
