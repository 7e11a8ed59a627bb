/* A limit on overflow or loss, and whether a queue keeps to it. */
#ifndef STUDIES_MUX_TARGET_H
#define STUDIES_MUX_TARGET_H

#include "studies/mux/cautions.h"
#include "studies/mux/estimate.h"

enum judged_by {
    JUDGED_BY_FORMULA,
    JUDGED_BY_SOUND_FORMULA, /* and by the estimate where the formula is in doubt */
    JUDGED_BY_ESTIMATE
};

struct target {
    double limit;         /* NAN if none was asked for */
    enum measure measure; /* where a regime lacks it, the nearest that the regime has */
    enum judged_by by;
    struct sampling_request sampling; /* of every estimate, with or without a limit */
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
    bool by_estimate; /* then the value is the upper end of its interval */
    bool doubtful;    /* a caution discredits the formula, or the estimate is in doubt */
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

/* The same by sampling, on the upper end of the interval. It leaves the regime unset. */
struct judgement judge_by_estimate(buftail_context *ctx, struct target target,
                                   const struct multiplexer *mux, double buffer);

/* The logarithm of the quick estimate of what the target limits; NAN on failure. */
double quick_log_value(buftail_context *ctx, struct target target, const struct multiplexer *mux,
                       double buffer);

/* Whether the estimate lies so far above the limit that a formula's answer cannot stand. */
bool estimate_refutes(struct target target, const struct queue_estimate *estimate, double load);

#endif
