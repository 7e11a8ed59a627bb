/* What a study judges by, and what may be said of probabilities that are known only as intervals.
 * See "Measures" in docs/studies.md. */
#ifndef EVALUATE_MEASURE_H
#define EVALUATE_MEASURE_H

#include "evaluate/exponents/exponent_range.h"
#include "risk/figure.h"

enum study_measure { BY_EXPONENT, BY_OVERFLOW, BY_UTILISATION, STUDY_MEASURES };

/* The word of the option and of the JSON. */
const char *study_measure_name(enum study_measure measure);

struct measure_request {
    enum study_measure measure;
    double max_overflow; /* NAN without that gate, which holds under any measure */
    bool allow_unroutable;
};

static inline bool needs_overflow(const struct measure_request *request) {
    return request->measure == BY_OVERFLOW || !isnan(request->max_overflow);
}

/* An estimate with its 95 % interval. */
struct probability_range {
    double estimate, lower, upper;
};

static inline struct probability_range figure_range(struct figure figure) {
    return (struct probability_range){figure.value, figure.low, figure.high};
}

/* For a gate, which cannot rely on a doubtful upper end. */
static inline struct probability_range gate_range(struct figure figure) {
    return (struct probability_range){figure.value, figure.low,
                                      upper_end_holds(&figure) ? figure.high : 1};
}

/* An error unless some queue has a finite buffer. Warns of loaded queues that have none. */
bool require_buffers(buftail_context *ctx, const struct network *network);

/* Worse or better only if the intervals are apart above `negligible`. The same if both lie below
 * it, or if the estimates agree, as common random numbers make them where little has changed. */
enum trend probability_trend(struct probability_range before, struct probability_range after,
                             double negligible);

/* The same unless it moved by a tenth of a percentage point or crossed 100 %. */
enum trend utilisation_trend(double before, double after);

enum overflow_outcome {
    OVERFLOW_GATE_ABSENT,
    OVERFLOW_GATE_PASSED,
    OVERFLOW_GATE_ABOVE,
    OVERFLOW_GATE_UNPROVED,
    OVERFLOW_GATE_UNROUTABLE
};

struct overflow_gate {
    enum overflow_outcome outcome;
    double max_overflow;
    char reason[512]; /* a clause */
};

/* `worst` is the figure with the highest upper end, and `where` names its queue, as "A>B" or
 * "A>B when C>D fails". Only that upper end can pass. Lost traffic fails, since it makes the rest
 * look better. Warns of the reason for a failure. */
struct overflow_gate judge_overflow(buftail_context *ctx, const struct measure_request *request,
                                    struct probability_range worst, const char *where,
                                    bool stranded);

static inline bool overflow_gate_passes(const struct overflow_gate *gate) {
    return gate->outcome <= OVERFLOW_GATE_PASSED;
}

/* Which of two figures a gate should answer for: a sure miss, and then the higher upper end. */
bool is_nearer_to_failing(struct figure figure, struct figure other, double limit);

#endif
