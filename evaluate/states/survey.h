/* The first pass over the outages, which needs only their loads by profile. */
#ifndef EVALUATE_STATES_SURVEY_H
#define EVALUATE_STATES_SURVEY_H

#include "evaluate/states/failure_sweep.h"

/* Fills in the intact result, the results in the order of the outages, and the outage that loads
 * each queue most. */
bool survey_outages(buftail_context *ctx, struct failure_sweep *failures);

#endif
