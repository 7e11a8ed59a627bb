/* The results of whatif, failures, size and optimize. Their data are the studies' own structs. */
#ifndef REPORTS_COMMANDS_STUDIES_H
#define REPORTS_COMMANDS_STUDIES_H

#include "reports/result.h"

extern const struct result_kind whatif_kind, failures_kind, size_kind, optimize_kind;

void write_whatif_table(struct report *out, const void *data);
void write_size_table(struct report *out, const void *data);
void write_failures_table(struct report *out, const void *data);

/* The target and the budget, which size gives with or without a horizon. */
struct size_request;
void put_size_goal(struct json root, const struct size_request *request);

#endif
