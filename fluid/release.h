/* Backlog release: a queue is primed with a backlog, and as that drains, the traffic behind it
 * leaves faster than it came and overloads a queue downstream. */
#ifndef FLUID_RELEASE_H
#define FLUID_RELEASE_H

#include "fluid/schedule.h"

/* In a release's schedule, the last time before the overload at which sessions start or end. */
#define PRIMING_END 1.0

struct release {
    double kappa;             /* the cost of the schedule; INFINITY if there is none */
    int via;                  /* the primed queue; of several, the one that adds most */
    struct schedule schedule; /* confirmed by a replay; owned */
    double peak_input;        /* of the overloaded queue, in that replay */
};

#define NO_RELEASE ((struct release){.kappa = INFINITY, .via = NONE})

static inline bool release_found(const struct release *release) {
    return release->schedule.count > 0;
}

#endif
