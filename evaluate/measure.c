#include "evaluate/measure.h"

#include "evaluate/evaluation.h"
#include "evaluate/utilisation.h"

/* Estimates this close print alike in two digits. */
static const double SAME_RATIO = 1.01;
static const double SAME_UTILISATION = 1e-3;

enum trend probability_trend(struct probability_range before, struct probability_range after,
                             double negligible) {
    if (fmax(before.upper, after.upper) <= negligible)
        return TREND_SAME;
    if (after.lower > fmax(before.upper, negligible))
        return TREND_WORSE;
    if (before.lower > fmax(after.upper, negligible))
        return TREND_BETTER;
    double most = fmax(before.estimate, after.estimate);
    bool agree = most <= SAME_RATIO * fmin(before.estimate, after.estimate);
    return agree || most <= negligible ? TREND_SAME : TREND_UNDECIDED;
}

enum trend utilisation_trend(double before, double after) {
    if (fabs(after - before) < SAME_UTILISATION && (before < 1) == (after < 1))
        return TREND_SAME;
    return after > before ? TREND_WORSE : TREND_BETTER;
}

static const struct queue_result *exponents_of(struct evaluated_queue at) {
    return &at.evaluation->analysis->queues[at.queue];
}

static double exponent_badness(struct evaluated_queue at) {
    return -exponents_of(at)->tail_exponent;
}

static enum trend exponent_change(struct evaluated_queue before, struct evaluated_queue after,
                                  double negligible) {
    (void)negligible;
    return range_trend(queue_range(exponents_of(before)), queue_range(exponents_of(after)));
}

static double overflow_badness(struct evaluated_queue at) {
    return at.evaluation->judged[at.queue].overflow.value;
}

static enum trend overflow_change(struct evaluated_queue before, struct evaluated_queue after,
                                  double negligible) {
    return probability_trend(figure_range(before.evaluation->judged[before.queue].overflow),
                             figure_range(after.evaluation->judged[after.queue].overflow),
                             negligible);
}

static double utilisation_badness(struct evaluated_queue at) {
    return utilisation(&at.evaluation->network->queues[at.queue]);
}

static enum trend utilisation_change(struct evaluated_queue before, struct evaluated_queue after,
                                     double negligible) {
    (void)negligible;
    return utilisation_trend(utilisation_badness(before), utilisation_badness(after));
}

const struct measure measures[STUDY_MEASURES] = {
    [BY_EXPONENT] = {"exponent", PROFILES_BY_TAIL, false, exponent_badness, exponent_change},
    [BY_OVERFLOW] = {"overflow", PROFILES_BY_LAW, true, overflow_badness, overflow_change},
    [BY_UTILISATION] = {"utilisation", PROFILES_MERGED, false, utilisation_badness,
                        utilisation_change},
};
