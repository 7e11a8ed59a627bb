/* Local search over sessions and their times. It knows no mechanism, and so finds the releases that
 * the tree of routes does not model. */
#ifndef FLUID_SEARCH_LOCAL_H
#define FLUID_SEARCH_LOCAL_H

#include "fluid/floor/session_sets.h"
#include "fluid/search/catalogue.h"
#include "fluid/search/trial.h"

struct local_request {
    const struct catalogue *catalogue;
    const double *floors;                /* for each queue */
    const struct overload *overload;     /* the victim's */
    const struct suspect_sets *suspects; /* to start from */
    struct route_sets *sets;             /* NULL, or rules out sessions without a replay */
    double floor, below;
    int64_t work;
};

/* Looks for a release that is cheaper than both `below` and the trial's best, down to `floor`. */
bool anneal_schedules(buftail_context *ctx, struct local_request request,
                      struct schedule_trial *trial);

#endif
