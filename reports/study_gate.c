#include "reports/study_gate.h"

#include "reports/page.h"
#include "reports/summary.h"

const char *range_text(struct report *out, struct exponent_range range) {
    const char *upper = number_text(out, range.upper);
    return range_is_exact(range) ? upper
                                 : phrase(out, "%s..%s", number_text(out, range.lower), upper);
}

void write_study_gate(struct report *out, const struct study_gate *gate) {
    double least = gate->min_exponent;
    if (study_gate_passes(gate) || !meets_gate(gate->weakest.upper, least))
        write_gate(out, gate->weakest.upper, least);
    else if (!meets_gate(gate->weakest.lower, least))
        paragraph(out, "Gate FAILED: the weakest tail exponent, %s, is not proved to reach %.9g.",
                  range_text(out, gate->weakest), least);
    else
        paragraph(out,
                  "Gate FAILED: no tail exponent is below %.9g, but traffic is left without a "
                  "path. --allow-unroutable accepts that.",
                  least);
}

void put_study_gate(struct json root, const struct study_gate *gate) {
    if (isnan(gate->min_exponent))
        return;
    struct json object = put_object(root, "gate");
    put_number(object, "min_exponent", gate->min_exponent);
    put_flag(object, "passes", study_gate_passes(gate));
}
