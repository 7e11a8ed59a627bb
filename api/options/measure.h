/* What a study judges by, from the options. */
#ifndef API_OPTIONS_MEASURE_H
#define API_OPTIONS_MEASURE_H

#include "api/options.h"
#include "evaluate/measure.h"

/* The option "measure", and "max-overflow" as a gate. */
extern const buftail_option measure_options[], overflow_gate_options[];

bool read_measure_request(buftail_context *ctx, struct measure_request *request);

#endif
