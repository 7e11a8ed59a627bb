/* The floor of a queue with few routes upstream: the cheapest set of sessions that the bounds on
 * those routes cannot clear. See docs/release.md, "One set of sessions". */
#ifndef FLUID_FLOOR_SESSION_SETS_H
#define FLUID_FLOOR_SESSION_SETS_H

#include "fixedpoint/session_list.h"
#include "fluid/floor/route_sets.h"

enum { MOST_SUSPECTS = 24 };

/* Sets of sessions that may overload the queue under some timing. A zeroed one is empty. */
struct suspect_sets {
    struct session_list lists[MOST_SUSPECTS];
    int count;
};

struct set_search_request {
    const struct search_index *index;
    struct route_sets *sets;
    double below; /* a floor this high is enough */
    int64_t work;
};

/* Raises a floor as far as the work allows, and adds the sets that stood in its way to `suspects`.
 */
bool raise_floor_by_sets(buftail_context *ctx, struct set_search_request request, double *floor,
                         struct suspect_sets *suspects);
void suspect_sets_free(struct suspect_sets *suspects);

#endif
