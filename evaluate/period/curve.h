/* The quick estimate of an event at one queue, as a function of the load that varies. A period then
 * needs a few dozen estimates, and not one for each slot. */
#ifndef BUFTAIL_EVALUATE_PERIOD_CURVE_H
#define BUFTAIL_EVALUATE_PERIOD_CURVE_H

#include "evaluate/overflow/engine.h"
#include "risk/event.h"
#include "topology/time/queue_series.h"

enum { CURVE_POINTS = 40 };

/* Between the points it is straight in the normal deviate, as a sum of many sessions is. */
struct load_curve {
    const struct network_series *series;
    struct rare_event event; /* at the first of the queues that share the curve */
    double lowest, highest;  /* the loads that it must cover */
    double top_reading;      /* the least of its queues' highest readings */
    double capacity;
    double deviates[CURVE_POINTS];
    double excesses[CURVE_POINTS]; /* the rate of loss during an overflow */
};

/* Whether one curve serves both events. */
bool curves_agree(const struct network_series *series, struct rare_event event,
                  struct rare_event other);

/* Once the members up to `top_reading` are set. Chances below `least_share` of that at the top
 * reading are taken as none. */
bool draw_curve(buftail_context *ctx, struct load_curve *curve, double least_share);

struct curve_value {
    double chance, excess;
};

struct curve_value curve_at(const struct load_curve *curve, double load);

#endif
