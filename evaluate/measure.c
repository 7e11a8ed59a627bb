#include "evaluate/measure.h"

#include "evaluate/utilisation.h"

#include <stdio.h>

/* Estimates this close print alike in two digits. */
static const double SAME_RATIO = 1.01;
static const double SAME_UTILISATION = 1e-3;

const char *study_measure_name(enum study_measure measure) {
    static const char *const names[STUDY_MEASURES] = {
        [BY_EXPONENT] = "exponent", [BY_OVERFLOW] = "overflow", [BY_UTILISATION] = "utilisation"};
    return names[measure];
}

bool require_buffers(buftail_context *ctx, const struct network *network) {
    const struct queue *busiest = NULL;
    int finite_count = 0, unlimited_count = 0;
    for (const struct queue *queue = network->queues;
         queue < network->queues + network->queue_count; queue++) {
        finite_count += isfinite(queue->buffer);
        if (isfinite(queue->buffer) || !(queue->load > 0))
            continue;
        unlimited_count++;
        if (!busiest || utilisation(queue) > utilisation(busiest))
            busiest = queue;
    }
    if (finite_count == 0)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "no queue has a buffer to overflow; give one with --buffer, such as 50ms or "
                    "32MB, or judge by --measure exponent");
    if (busiest)
        warn_user(ctx,
                  "%d loaded queue%s an unlimited buffer, which never overflows; the busiest is "
                  "'%s', at %.1f%%. --buffer gives them one",
                  unlimited_count, unlimited_count == 1 ? " has" : "s have", busiest->name,
                  100 * utilisation(busiest));
    return true;
}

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

static enum overflow_outcome outcome_of(const struct measure_request *request,
                                        struct probability_range worst, bool stranded) {
    if (isnan(request->max_overflow))
        return OVERFLOW_GATE_ABSENT;
    if (worst.lower > request->max_overflow)
        return OVERFLOW_GATE_ABOVE;
    if (!(worst.upper <= request->max_overflow))
        return OVERFLOW_GATE_UNPROVED;
    return stranded && !request->allow_unroutable ? OVERFLOW_GATE_UNROUTABLE : OVERFLOW_GATE_PASSED;
}

struct overflow_gate judge_overflow(buftail_context *ctx, const struct measure_request *request,
                                    struct probability_range worst, const char *where,
                                    bool stranded) {
    struct overflow_gate gate = {outcome_of(request, worst, stranded), request->max_overflow, ""};
    int length = 0;
    if (gate.outcome == OVERFLOW_GATE_ABOVE)
        length = snprintf(gate.reason, sizeof gate.reason,
                          "the overflow probability %.3g is above %.9g, at %s", worst.estimate,
                          gate.max_overflow, where);
    else if (gate.outcome == OVERFLOW_GATE_UNPROVED)
        length = snprintf(gate.reason, sizeof gate.reason,
                          "the overflow probability %.3g..%.3g is not shown to keep within %.9g, "
                          "at %s; a smaller --precision narrows the interval",
                          worst.lower, worst.upper, gate.max_overflow, where);
    else if (gate.outcome != OVERFLOW_GATE_ABSENT)
        length =
            snprintf(gate.reason, sizeof gate.reason, "no overflow probability is above %.9g%s",
                     gate.max_overflow,
                     gate.outcome == OVERFLOW_GATE_UNROUTABLE
                         ? ", but traffic is left without a path; --allow-unroutable accepts that"
                         : "");
    if (length >= (int)sizeof gate.reason)
        mark_cut(gate.reason, sizeof gate.reason);
    if (!overflow_gate_passes(&gate))
        warn_user(ctx, "%s", gate.reason);
    return gate;
}

bool is_nearer_to_failing(struct figure figure, struct figure other, double limit) {
    if ((figure.low > limit) != (other.low > limit))
        return figure.low > limit;
    return gate_range(figure).upper > gate_range(other).upper;
}
