/* A heuristic search for routes or link weights that relieve the worst queue, then the next worst
 * (docs/optimize.md). */
#ifndef STUDIES_OPTIMIZE_OPTIMIZE_H
#define STUDIES_OPTIMIZE_OPTIMIZE_H

#include "evaluate/comparison.h"
#include "evaluate/states/failure_sweep.h"
#include "studies/optimize/request.h"

enum route_search {
    SEARCH_EXHAUSTIVE, /* no routing within the limits has a larger weakest exponent */
    SEARCH_LOCAL,      /* it found no further improvement */
    SEARCH_STOPPED     /* at its work limit */
};

struct optimization {
    struct optimize_request request;
    struct comparison comparison; /* both sides are analysed in full */
    /* The classes with new routes, or the directions (see direction_index) with new weights;
     * rising. */
    int *changed;
    int change_count;
    double *weights; /* for each direction of the original model; NULL unless by weights */
    enum route_search search;
    double peak_bound; /* on the intact network; NAN for class moves by exponent */
    /* Under failures, the sweep of each side, and the bound under the worst failure after. */
    struct failure_sweep *failures_before, *failures_after;
    double failure_peak_bound;
    struct gates gates; /* on the changed network, and its failures if they count */
};

struct optimization *optimization_run(buftail_context *ctx, const buftail_model *model,
                                      const struct optimize_request *request);
void optimization_free(struct optimization *optimization);

#endif
