/* What several reports say alike: which model was studied, and whether the gate is met. */
#ifndef REPORTS_SUMMARY_H
#define REPORTS_SUMMARY_H

#include "reports/json.h"
#include "topology/network.h"

/* A paragraph with the model's name and size, which also owns up to synthetic traffic. */
void write_model_summary(struct report *out, const struct network *network);

/* Adds "model": its "file", "title", "routing", and "gravity" (null unless synthetic). */
void put_model_summary(struct json root, const buftail_model *model);

/* The gate is the option "min-exponent", or NAN for none. Rounding does not fail it. */
bool meets_gate(double exponent, double gate);

/* A sentence, and "gate" with "min_exponent" and "passes". Neither appears without a gate. */
void write_gate(struct report *out, double weakest_exponent, double gate);
void put_gate(struct json root, double weakest_exponent, double gate);

#endif
