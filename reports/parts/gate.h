/* The verdicts of the gates. Nothing is written of a gate that was not asked for. */
#ifndef BUFTAIL_REPORTS_PARTS_GATE_H
#define BUFTAIL_REPORTS_PARTS_GATE_H

#include "evaluate/gate.h"
#include "reports/write/json.h"

void write_gates(struct report *out, const struct gates *gates);

/* Adds one "gate" for all: their limits, "passes", and the "outcome" of the first that fails. */
void put_gates(struct json root, const struct gates *gates);

#endif
