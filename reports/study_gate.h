/* The gate of whatif and failures, and the ranges of exponents that it judges. */
#ifndef REPORTS_STUDY_GATE_H
#define REPORTS_STUDY_GATE_H

#include "reports/json.h"
#include "studies/gate.h"

/* "0.9", "inf" or "0.6..0.9". */
const char *range_text(struct report *out, struct exponent_range range);

/* A sentence, and "gate" with "min_exponent" and "passes". Neither appears without a gate. */
void write_study_gate(struct report *out, const struct study_gate *gate);
void put_study_gate(struct json root, const struct study_gate *gate);

#endif
