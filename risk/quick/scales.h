/* The time scales on which an event happens if its queue stands alone. The sampler is laid out by
 * them (docs/overflow.md, "Resolution"). */
#ifndef RISK_QUICK_SCALES_H
#define RISK_QUICK_SCALES_H

#include "risk/event.h"
#include "risk/quick/quick.h"

enum { MOST_SCALES = 96 };

struct time_scale {
    double length;
    struct saddlepoint saddle;
};

struct scales {
    struct multiplexer mux; /* borrows its classes */
    struct rare_event event;
    struct time_scale items[MOST_SCALES]; /* each twice as long as the last; one for a window */
    int count;
    int deciding;        /* the shortest that is about as likely as any */
    double log_estimate; /* the quick one */
    double log_bound;    /* the sum of Chernoff's bounds */
};

bool scales_find(buftail_context *ctx, struct quick_workspace *workspace, struct multiplexer mux,
                 struct rare_event event, struct scales *scales);

/* Adds scales until one is this long, or has a falling bound below `log_enough`. Returns its
 * length, or NAN on failure. */
double scales_extend(buftail_context *ctx, struct quick_workspace *workspace, struct scales *scales,
                     double longest, double log_enough);

static inline const struct time_scale *deciding_scale(const struct scales *scales) {
    return &scales->items[scales->deciding];
}

/* The tilt at which one standard deviation is the unit, if the event is not rare. */
static inline double scale_sensitivity(const struct time_scale *scale) {
    return fmax(scale->saddle.theta, 1 / scale->saddle.deviation);
}

#endif
