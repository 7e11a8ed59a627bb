/* The result of "explain". */
#ifndef REPORTS_COMMANDS_EXPLAIN_H
#define REPORTS_COMMANDS_EXPLAIN_H

#include "reports/result.h"
#include "studies/explain/explain.h"

extern const struct result_kind explain_kind;

void write_explain_table(struct report *out, const void *data);

#endif
