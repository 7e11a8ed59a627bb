/* The frame of a public call that studies a model. */
#ifndef API_CALL_H
#define API_CALL_H

#include "reports/result.h"

typedef buftail_result *model_study(buftail_context *ctx, const buftail_model *model);

/* Runs the study between context_enter and context_leave, once the model is known not to be NULL.
 */
buftail_result *call_study(buftail_context *ctx, const buftail_model *model, model_study *study);

/* False, with an error, for a NULL argument. */
bool require_argument(buftail_context *ctx, const void *argument, const char *name);

#endif
