/* The times of the week at which a network overflows least, for a change that lasts some hours. */
#ifndef BUFTAIL_EVALUATE_PERIOD_BEST_WINDOW_H
#define BUFTAIL_EVALUATE_PERIOD_BEST_WINDOW_H

#include "evaluate/evaluation.h"

struct weekly_window {
    int start; /* an hour of the week */
    int queue; /* the worst; NONE if no queue has readings */
    struct figure overflow;
    double peak_utilisation; /* of any queue, in the mean of its busiest hour */
};

enum { BEST_WINDOWS = 5 };

struct window_ranking {
    double length;                           /* in seconds; 0 if none was asked for */
    struct weekly_window best[BEST_WINDOWS]; /* which do not overlap, best first */
    int count;
    struct weekly_window worst;
};

/* The evaluation must be over a period, with overflow. */
bool rank_windows(buftail_context *ctx, const struct evaluation_request *request,
                  const struct evaluation *evaluation, struct window_ranking *ranking);

#endif
