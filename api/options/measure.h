/* What a study judges by, from the options. */
#ifndef API_OPTIONS_MEASURE_H
#define API_OPTIONS_MEASURE_H

#include "api/options.h"
#include "evaluate/evaluation.h"

struct evaluation_request read_evaluation_request(buftail_context *ctx);

#endif
