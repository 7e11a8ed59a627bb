/* What optimize is asked for. */
#ifndef STUDIES_OPTIMIZE_REQUEST_H
#define STUDIES_OPTIMIZE_REQUEST_H

#include "studies/analysis.h"

struct optimize_request {
    struct analysis_request search;
    double target;                   /* no exponent is raised beyond it; INFINITY for none */
    int most_changes;                /* INT_MAX for all */
    int most_paths, most_extra_hops; /* of a class's candidate routes */
};

#endif
