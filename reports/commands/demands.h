/* The result of "demands". Its data are a struct demand_study. */
#ifndef REPORTS_COMMANDS_DEMANDS_H
#define REPORTS_COMMANDS_DEMANDS_H

#include "reports/result.h"
#include "studies/demands.h"

extern const struct result_kind demands_kind;

#endif
