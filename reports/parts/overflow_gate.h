/* The verdict of the option "max-overflow". Nothing is written without that option. */
#ifndef REPORTS_PARTS_OVERFLOW_GATE_H
#define REPORTS_PARTS_OVERFLOW_GATE_H

#include "evaluate/measure.h"
#include "reports/parts/gate.h"

void write_overflow_gate(struct report *out, const struct overflow_gate *gate);

/* Adds one "gate" for both: their limits, "passes", and the "outcome" of the first that fails.
 * The exponent's gate may be NULL. */
void put_gates(struct json root, const struct gate *exponent, const struct overflow_gate *overflow);

#endif
