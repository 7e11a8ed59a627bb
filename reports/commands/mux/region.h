/* The result of "region", whose data is a struct region. */
#ifndef REPORTS_COMMANDS_MUX_REGION_H
#define REPORTS_COMMANDS_MUX_REGION_H

#include "reports/result.h"
#include "studies/mux/region.h"

extern const struct result_kind region_kind;

#endif
