/* What a study judges by, from the options. */
#ifndef API_OPTIONS_MEASURE_H
#define API_OPTIONS_MEASURE_H

#include "api/options.h"
#include "evaluate/evaluation.h"

struct evaluation_request read_evaluation_request(buftail_context *ctx, const buftail_model *model);

/* Reads the limit on throughput and the scope, which need the model, and checks that the measure
 * and the limits suit its transports and priorities. */
bool fit_request_to_model(buftail_context *ctx, const buftail_model *model,
                          struct measure_request *request);

/* Whether the option "over-all-states", if given, suits the model and the measure. */
bool check_all_states(buftail_context *ctx, const buftail_model *model, enum study_measure measure);

#endif
