/* What a study judges by, and the limits that it is held to. See "Measures" in docs/studies.md. */
#ifndef BUFTAIL_EVALUATE_MEASURE_H
#define BUFTAIL_EVALUATE_MEASURE_H

#include "evaluate/exponents/exponent_range.h"
#include "evaluate/scope.h"
#include "risk/figure.h"
#include "topology/loads/profiles.h"

enum study_measure { BY_EXPONENT, BY_OVERFLOW, BY_UTILISATION, STUDY_MEASURES };

struct evaluation;

/* A queue of an evaluated network. */
struct evaluated_queue {
    const struct evaluation *evaluation;
    int queue;
};

struct measure {
    const char *name;           /* the word of the option and of the JSON */
    enum profile_detail detail; /* what it can tell of a queue's traffic */
    bool is_sampled;
    double (*badness)(struct evaluated_queue); /* higher is worse */
    /* No change in a probability counts below `negligible`. */
    enum trend (*trend)(struct evaluated_queue before, struct evaluated_queue after,
                        double negligible);
};

extern const struct measure measures[STUDY_MEASURES];

static inline const char *study_measure_name(enum study_measure measure) {
    return measures[measure].name;
}

/* A limit is NAN unless it is set, and holds under any measure. */
struct measure_request {
    enum study_measure measure;
    double min_exponent, max_overflow, max_loss;
    bool allow_unroutable;
    double min_throughput;    /* 0 unless it is set */
    bool throughput_is_share; /* of each class's own rate */
    struct traffic_scope scope;
    double min_availability;
    bool over_all_states; /* overflow and loss are means over all combinations of failures */
};

#define WITHOUT_LIMITS(measure) \
    ((struct measure_request){measure, NAN, NAN, NAN, .min_availability = NAN})

static inline bool limits_overflow(const struct measure_request *request) {
    return !isnan(request->max_overflow) || !isnan(request->max_loss);
}

static inline bool limits_throughput(const struct measure_request *request) {
    return request->min_throughput > 0;
}

static inline bool needs_overflow(const struct measure_request *request) {
    return measures[request->measure].is_sampled || limits_overflow(request) ||
           limits_throughput(request);
}

/* An estimate with its 95 % interval. */
struct probability_range {
    double estimate, lower, upper;
};

/* For comparing figures. Those that rest on the same readings err alike, so that their wide
 * intervals would hide a real change. */
static inline struct probability_range figure_range(struct figure figure) {
    if (figure.doubts & DOUBT_FROM_READINGS)
        return (struct probability_range){figure.value, 0.8 * figure.value, 1.2 * figure.value};
    return (struct probability_range){figure.value, figure.low, figure.high};
}

/* Worse or better only if the intervals are apart above `negligible`. The same if both lie below
 * it, or if the estimates agree, as common random numbers make them where little has changed. */
enum trend probability_trend(struct probability_range before, struct probability_range after,
                             double negligible);

/* The same unless it moved by a tenth of a percentage point or crossed 100 %. */
enum trend utilisation_trend(double before, double after);

#endif
