/* The demands that the counters imply, and how well they fit. */
#ifndef STUDIES_DEMANDS_H
#define STUDIES_DEMANDS_H

#include "topology/demands/estimate.h"

struct pair_summary {
    int source, target;
    double mean, highest; /* over the slots that were estimated */
};

struct demand_study {
    struct arena arena;
    const buftail_model *model; /* borrowed */
    struct traffic_history estimated;
    struct demand_fit fit;
    struct pair_summary *pairs; /* the largest mean first */
};

struct demand_study *demand_study_run(buftail_context *ctx, const buftail_model *model,
                                      double scale, int threads);
void demand_study_free(struct demand_study *study);

#endif
