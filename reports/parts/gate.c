#include "reports/parts/gate.h"

#include "reports/write/text.h"

void write_gate(struct report *out, const struct gate *gate) {
    if (gate->outcome != GATE_ABSENT)
        paragraph(out, "Gate %s: %s.", gate_passes(gate) ? "passed" : "FAILED",
                  gate_reason(gate).text);
}

void put_gate(struct json root, const struct gate *gate) {
    static const char *const outcomes[] = {[GATE_PASSED] = "passed",
                                           [GATE_BELOW] = "below",
                                           [GATE_UNPROVED] = "unproved",
                                           [GATE_UNROUTABLE] = "unroutable"};
    if (gate->outcome == GATE_ABSENT)
        return;
    struct json object = put_object(root, "gate");
    put_number(object, "min_exponent", gate->min_exponent);
    put_flag(object, "passes", gate_passes(gate));
    put_text(object, "outcome", outcomes[gate->outcome]);
}
