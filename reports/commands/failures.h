/* A network under one failure, or intact, in the words and fields that failures and optimize share.
 */
#ifndef REPORTS_COMMANDS_FAILURES_H
#define REPORTS_COMMANDS_FAILURES_H

#include "reports/write/json.h"
#include "studies/failures.h"

/* A clause in the study's measure, such as "the peak utilisation is 93.0%, at A>B". */
const char *outage_result_text(struct report *out, const struct failure_sweep *failures,
                               const struct outage_result *result);

/* Adds its weakest exponent, its peak utilisation and, if sampled, its worst overflow. */
void put_outage_figures(struct json object, const struct failure_sweep *failures,
                        const struct outage_result *result);

#endif
