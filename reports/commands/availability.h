/* The result of "availability". Its data is a struct availability_study. */
#ifndef REPORTS_COMMANDS_AVAILABILITY_H
#define REPORTS_COMMANDS_AVAILABILITY_H

#include "reports/result.h"

extern const struct result_kind availability_kind;

void write_availability_table(struct report *out, const void *data);

#endif
