#include "studies/gate.h"

#include "support/options.h"

#include <stdio.h>

struct gate judge_gate(buftail_context *ctx, struct exponent_range weakest, bool stranded) {
    struct gate gate = {GATE_PASSED, option_number(ctx, "min-exponent"), weakest};
    if (isnan(gate.min_exponent))
        gate.outcome = GATE_ABSENT;
    else if (!reaches(weakest.upper, gate.min_exponent))
        gate.outcome = GATE_BELOW;
    else if (!reaches(weakest.lower, gate.min_exponent))
        gate.outcome = GATE_UNPROVED;
    else if (stranded && !option_given(ctx, "allow-unroutable"))
        gate.outcome = GATE_UNROUTABLE;
    if (!gate_passes(&gate))
        warn_user(ctx, "%s", gate_reason(&gate).text);
    return gate;
}

struct gate_reason gate_reason(const struct gate *gate) {
    struct gate_reason reason;
    if (gate->outcome == GATE_BELOW)
        snprintf(reason.text, sizeof reason.text, "the weakest tail exponent, %.9g, is below %.9g",
                 gate->weakest.upper, gate->min_exponent);
    else if (gate->outcome == GATE_UNPROVED)
        snprintf(reason.text, sizeof reason.text,
                 "the weakest tail exponent, %.9g..%.9g, is not proved to reach %.9g; a larger "
                 "--effort narrows the gap",
                 gate->weakest.lower, gate->weakest.upper, gate->min_exponent);
    else
        snprintf(reason.text, sizeof reason.text, "no tail exponent is below %.9g%s",
                 gate->min_exponent,
                 gate->outcome == GATE_UNROUTABLE
                     ? ", but traffic is left without a path; --allow-unroutable accepts that"
                     : "");
    return reason;
}
