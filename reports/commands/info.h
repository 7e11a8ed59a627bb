/* The result of "info". Its data are a struct network. */
#ifndef REPORTS_COMMANDS_INFO_H
#define REPORTS_COMMANDS_INFO_H

#include "reports/result.h"

extern const struct result_kind info_kind;

#endif
