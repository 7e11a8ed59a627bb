/* The tail of a sample of durations: P(duration > t) ~ t^-(1 + beta). */
#ifndef FORMULAS_FIT_TAIL_H
#define FORMULAS_FIT_TAIL_H

#include "formulas/fit/cut_off.h"
#include "support/context.h"

#include <math.h>

enum { FEWEST_TAIL_FLOWS = 50 };

enum tail_verdict {
    TAIL_POWER_LAW,
    TAIL_TOO_FEW,       /* no estimate */
    TAIL_LIGHT,         /* no power law; beta is INFINITY */
    TAIL_CURVED,        /* no power law, yet not light; beta is the slope among the longest */
    TAIL_INFINITE_MEAN, /* beta <= 0 */
    TAIL_TIMEOUT,       /* durations are cut off at a limit; any beta is from those below it */
    TAIL_SHORT_CAPTURE, /* the records cover too little time for the longest flows */
    TAIL_COARSE,        /* too few different durations; no estimate */
    TAIL_VERDICT_COUNT
};

/* A number that does not apply is NAN. */
struct tail_fit {
    enum tail_verdict verdict;
    double beta, beta_low, beta_high; /* with its 95 % interval */
    size_t count;                     /* of the durations that beta rests on */
    double start;                     /* they are the ones above this */
    struct cut_off cut;
};

/* What is known beside the durations themselves. */
struct tail_limits {
    double ceiling;      /* only durations below this are sure to be whole; or INFINITY */
    bool longer_counted; /* every flow that reaches the ceiling is there, if cut short */
    double window;       /* no duration could have been longer; or INFINITY */
    struct cut_off cut;  /* one that showed among more records */
};
#define NO_TAIL_LIMITS ((struct tail_limits){INFINITY, false, INFINITY, {INFINITY, NAN, 0}})

/* Takes positive durations, and leaves them sorted and with their ties spread. O(n log n). */
bool fit_tail(buftail_context *ctx, double *durations, size_t count, struct tail_limits limits,
              struct tail_fit *fit);

#endif
