/* What a study judges by, from the options. */
#ifndef API_OPTIONS_MEASURE_H
#define API_OPTIONS_MEASURE_H

#include "api/options.h"
#include "evaluate/measure.h"

bool read_measure_request(buftail_context *ctx, struct measure_request *request);

#endif
