/* What can be proved of a queue whose own traffic, which passes no other queue first, far exceeds
 * its capacity, in the mean or in one session (docs/overflow.md, "Overloaded queues"). */
#ifndef RISK_QUICK_OVERLOAD_H
#define RISK_QUICK_OVERLOAD_H

#include "risk/event.h"
#include "risk/network_loads.h"

struct overload_bounds {
    double least_loss,
        most_loss; /* rates, in a finite buffer; 0 and the load if nothing is known */
    bool certain;  /* the event's chance is 1, to within 1e-12 */
};

bool find_overload_bounds(buftail_context *ctx, const struct network_loads *loads,
                          struct rare_event event, struct overload_bounds *bounds);

#endif
