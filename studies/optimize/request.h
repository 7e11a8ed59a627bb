/* What optimize is asked for. */
#ifndef STUDIES_OPTIMIZE_REQUEST_H
#define STUDIES_OPTIMIZE_REQUEST_H

#include "evaluate/measure.h"
#include "risk/figure.h"

#include <limits.h>

enum { ALL_CHANGES = INT_MAX };

struct optimize_request {
    struct analysis_request search;
    struct measure_request measure;
    struct sampling_request sampling;
    bool by_weights, under_failures;
    double unexplored;               /* as in an evaluation */
    double target;                   /* no exponent is raised beyond it; INFINITY for none */
    int most_changes;                /* or ALL_CHANGES */
    int most_paths, most_extra_hops; /* of a class's candidate routes */
};

#endif
