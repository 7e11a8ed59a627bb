#include "formulas/fit/fit.h"
#include "api/call.h"
#include "reports/fit.h"

buftail_result *buftail_fit(buftail_context *ctx, const char *path) {
    locale_t previous = context_enter(ctx);
    buftail_result *result = require_argument(ctx, path, "path")
                                 ? result_new(ctx, &fit_kind, fit_traffic(ctx, path))
                                 : NULL;
    context_leave(previous);
    return result;
}
