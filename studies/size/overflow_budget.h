/* The best use of a budget that does not meet a target for overflow or loss. */
#ifndef BUFTAIL_STUDIES_SIZE_OVERFLOW_BUDGET_H
#define BUFTAIL_STUDIES_SIZE_OVERFLOW_BUDGET_H

#include "studies/size/assessment.h"

bool keep_to_budget(buftail_context *ctx, struct overflow_sizing *run);

#endif
