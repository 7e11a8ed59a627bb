#include "reports/parts/gate.h"

#include "reports/write/text.h"

void write_gates(struct report *out, const struct gates *gates) {
    for (const struct gate *gate = gates->of; gate < gates->of + GATE_KINDS; gate++)
        if (gate->outcome != GATE_ABSENT)
            paragraph(out, "Gate %s: %s.", gate_passes(gate) ? "passed" : "FAILED", gate->reason);
}

void put_gates(struct json root, const struct gates *gates) {
    static const char *const outcomes[] = {
        [GATE_PASSED] = "passed", [GATE_UNPROVED] = "unproved", [GATE_UNROUTABLE] = "unroutable"};
    struct json object = {0};
    bool passes = true;
    for (enum gate_kind kind = 0; kind < GATE_KINDS; kind++) {
        const struct gate *gate = &gates->of[kind];
        if (gate->outcome == GATE_ABSENT)
            continue;
        object = object.out ? object : put_object(root, "gate");
        put_number(object, gate_rules[kind].limit_name, gate->limit);
        if (!passes)
            continue;
        passes = gate_passes(gate);
        put_flag(object, "passes", passes);
        put_text(object, "outcome",
                 gate->outcome == GATE_MISSED ? gate_rules[kind].missed_name
                                              : outcomes[gate->outcome]);
    }
}
