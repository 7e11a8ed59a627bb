#include "reports/parts/overflow_gate.h"

#include "reports/write/text.h"

void write_overflow_gate(struct report *out, const struct overflow_gate *gate) {
    if (gate->outcome != OVERFLOW_GATE_ABSENT)
        paragraph(out, "Gate %s: %s.", overflow_gate_passes(gate) ? "passed" : "FAILED",
                  gate->reason);
}

void put_gates(struct json root, const struct gate *exponent,
               const struct overflow_gate *overflow) {
    static const char *const outcomes[] = {[OVERFLOW_GATE_PASSED] = "passed",
                                           [OVERFLOW_GATE_ABOVE] = "above",
                                           [OVERFLOW_GATE_UNPROVED] = "unproved",
                                           [OVERFLOW_GATE_UNROUTABLE] = "unroutable"};
    if (exponent)
        put_gate(root, exponent);
    if (overflow->outcome == OVERFLOW_GATE_ABSENT)
        return;
    struct json object = {root.out, json_object_get(root.value, "gate")};
    if (!object.value)
        object = put_object(root, "gate");
    put_number(object, "max_overflow", overflow->max_overflow);
    if (exponent && !gate_passes(exponent))
        return;
    put_flag(object, "passes", overflow_gate_passes(overflow));
    put_text(object, "outcome", outcomes[overflow->outcome]);
}
