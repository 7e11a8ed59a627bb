/* What a queue's result means, in sentences. */
#ifndef REPORTS_PARTS_EXPONENT_VERDICT_H
#define REPORTS_PARTS_EXPONENT_VERDICT_H

#include "evaluate/exponents/analysis.h"
#include "reports/write/report.h"

/* A paragraph on the exponent, its cause and its meaning, and one for each doubt about it. The
 * subject starts it, as in "Queue A>B" or "The weakest queue, A>B,". */
void write_verdict(struct report *out, const char *subject, const struct network *network,
                   int queue, const struct queue_result *result);

#endif
