/* The result of "fit". Its data are a struct traffic_fit. */
#ifndef REPORTS_COMMANDS_FIT_H
#define REPORTS_COMMANDS_FIT_H

#include "reports/result.h"

extern const struct result_kind fit_kind;

#endif
