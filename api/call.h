/* What the public calls share. */
#ifndef API_CALL_H
#define API_CALL_H

#include "reports/result.h"

typedef buftail_result *model_study(buftail_context *ctx, const buftail_model *model);
typedef buftail_result *file_study(buftail_context *ctx, const char *path);

/* False, with an error, for a NULL argument. */
bool require_argument(buftail_context *ctx, const void *argument, const char *name);

#endif
