/* A heuristic search for route changes that raise the weakest exponent, then the next weakest. */
#ifndef STUDIES_OPTIMIZE_OPTIMIZE_H
#define STUDIES_OPTIMIZE_OPTIMIZE_H

#include "studies/comparison.h"
#include "studies/optimize/request.h"

enum route_search {
    SEARCH_EXHAUSTIVE, /* no routing within the limits has a larger weakest exponent */
    SEARCH_LOCAL,      /* it found no further improvement */
    SEARCH_STOPPED     /* at its work limit */
};

struct optimization {
    struct optimize_request request;
    struct comparison comparison; /* both sides are analysed in full */
    int *changed;                 /* the classes with new routes, rising */
    int change_count;
    enum route_search search;
};

struct optimization *optimization_run(buftail_context *ctx, const buftail_model *model,
                                      const struct optimize_request *request);
void optimization_free(struct optimization *optimization);

#endif
