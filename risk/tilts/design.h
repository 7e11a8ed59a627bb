/* Chooses the tilts for an event (docs/overflow.md, "Tilts"). Any choice gives an unbiased
 * estimate. A way to the event that no tilt covers shows only as a rare, very large weight. */
#ifndef RISK_TILTS_DESIGN_H
#define RISK_TILTS_DESIGN_H

#include "fluid/schedule.h"
#include "risk/paths/tilt.h"

struct tilt_design {
    buftail_context *ctx;
    struct arena *scratch;
    struct quick_workspace *workspace;
    const struct scales *scales;
    const struct subnetwork *subnetwork;
    const struct timeline *timeline;
    struct multiplexer pools; /* one class for each */
    double log_reference;     /* a guess at the probability */
    struct tilt_list *list;
    double *seldom_drawn; /* raised to the share of the event that the tilts can hardly reach */
};

/* One theta for each stream, on the windows that end now. */
bool add_exponential_tilts(const struct tilt_design *design);

/* Likewise on earlier windows, so as to fill a queue upstream that may then release. */
bool add_priming_tilts(const struct tilt_design *design);

/* The likeliest sets of long sessions, with an exponential tilt for what they leave to the rest.
 * The tilts of sets that overload the queue unaided go to `overloading`. */
bool add_set_tilts(const struct tilt_design *design, struct tilt_list *overloading);

/* A schedule from the search for exponents, at each scale and time at which it brings the event. */
bool add_schedule_tilts(const struct tilt_design *design, const struct network_loads *loads,
                        const struct schedule *schedule);

#endif
