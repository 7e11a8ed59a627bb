/* A limit on overflow or loss, and whether a queue keeps to it. */
#ifndef STUDIES_MUX_TARGET_H
#define STUDIES_MUX_TARGET_H

#include "studies/mux/cautions.h"

struct target {
    double limit;         /* NAN if none was asked for */
    enum measure measure; /* where a regime lacks it, the nearest that the regime has */
};

/* A queue solved as far as the target needs. If no formula covers it, a worse queue stands in. */
struct trial {
    struct target target;
    struct mux_solution solution;
    double utilisation;
    bool stand_in;
};

struct judgement {
    bool met;
    enum regime regime;
    enum measure criterion;
    double log_value; /* that was compared with the limit; NAN, and not met, if there is none */
    unsigned cautions;
};

/* Free the trial's solution, even after a failure. */
bool trial_begin(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                 struct trial *trial);

/* On failure these record an error, and the target is not met. */
struct judgement trial_judge(buftail_context *ctx, const struct trial *trial, double buffer);
struct judgement judge_queue(buftail_context *ctx, struct target target,
                             const struct multiplexer *mux, double buffer);

#endif
