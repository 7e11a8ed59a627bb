/* The first pass over the outages, which needs only their loads by profile. */
#ifndef STUDIES_FAILURES_SURVEY_H
#define STUDIES_FAILURES_SURVEY_H

#include "studies/failures/failures.h"

/* Fills in the intact result, the results in the order of the outages, and the outage that loads
 * each queue most. */
bool survey_outages(buftail_context *ctx, struct failures *failures);

#endif
