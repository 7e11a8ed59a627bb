/* Overflow under each outage (docs/failures.md, "Overflow"). The quick estimate picks the queues,
 * and every figure that is reported is sampled. */
#ifndef STUDIES_FAILURES_OVERFLOW_H
#define STUDIES_FAILURES_OVERFLOW_H

#include "studies/failures/failures.h"

/* After the survey, while the results are in the order of the outages. By overflow it also replaces
 * their harms and the causes of the worst cases. */
bool sample_outages(buftail_context *ctx, struct failures *failures);

#endif
