/* The verdict of the option "min-exponent". Nothing is written without that option. */
#ifndef REPORTS_PARTS_GATE_H
#define REPORTS_PARTS_GATE_H

#include "evaluate/gate.h"
#include "reports/write/json.h"

void write_gate(struct report *out, const struct gate *gate);

/* Adds "gate": its "min_exponent", "passes" and "outcome". */
void put_gate(struct json root, const struct gate *gate);

#endif
