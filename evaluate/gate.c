#include "evaluate/gate.h"

#include "evaluate/exponents/ties.h"

#include <stdio.h>

struct gate gate_of_range(buftail_context *ctx, struct gate_request request,
                          struct exponent_range weakest, double tie_cost, bool stranded) {
    struct gate gate = {GATE_PASSED, request.min_exponent, weakest, tie_cost};
    if (isnan(gate.min_exponent))
        gate.outcome = GATE_ABSENT;
    else if (!reaches(weakest.upper, gate.min_exponent))
        gate.outcome = GATE_BELOW;
    else if (!reaches(fmin(weakest.lower, tie_cost), gate.min_exponent))
        gate.outcome = GATE_UNPROVED;
    else if (stranded && !request.allow_unroutable)
        gate.outcome = GATE_UNROUTABLE;
    if (!gate_passes(&gate))
        warn_user(ctx, "%s", gate_reason(&gate).text);
    return gate;
}

bool gate_of_analysis(buftail_context *ctx, struct gate_request request,
                      const struct analysis *analysis, bool stranded, struct gate *gate) {
    struct exponent_range weakest = weakest_range(analysis);
    double tie_cost = weakest.lower;
    if (reaches(weakest.lower, request.min_exponent) &&
        !floor_with_ties(ctx, analysis, request.min_exponent, &tie_cost))
        return false;
    *gate = gate_of_range(ctx, request, weakest, tie_cost, stranded);
    return true;
}

struct gate_reason gate_reason(const struct gate *gate) {
    struct gate_reason reason;
    if (gate->outcome == GATE_BELOW)
        snprintf(reason.text, sizeof reason.text, "the weakest tail exponent, %.9g, is below %.9g",
                 gate->weakest.upper, gate->min_exponent);
    else if (gate->outcome == GATE_UNPROVED && reaches(gate->weakest.lower, gate->min_exponent))
        snprintf(reason.text, sizeof reason.text,
                 "long sessions can fill a queue exactly to capacity, and such a tie may lower the "
                 "tail exponent to %.9g, below %.9g; a little more capacity settles it",
                 gate->tie_cost, gate->min_exponent);
    else if (gate->outcome == GATE_UNPROVED)
        snprintf(reason.text, sizeof reason.text,
                 "the weakest tail exponent, %.9g..%.9g, is not proved to reach %.9g; a larger "
                 "--effort may narrow the gap",
                 gate->weakest.lower, gate->weakest.upper, gate->min_exponent);
    else
        snprintf(reason.text, sizeof reason.text, "no tail exponent is below %.9g%s",
                 gate->min_exponent,
                 gate->outcome == GATE_UNROUTABLE
                     ? ", but traffic is left without a path; --allow-unroutable accepts that"
                     : "");
    return reason;
}
