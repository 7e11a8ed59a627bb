/* The result of "explain". */
#ifndef REPORTS_EXPLAIN_H
#define REPORTS_EXPLAIN_H

#include "reports/result.h"
#include "studies/explain.h"

extern const struct result_kind explain_kind;

void write_explain_table(struct report *out, const void *data);

#endif
