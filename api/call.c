#include "api/call.h"

bool require_argument(buftail_context *ctx, const void *argument, const char *name) {
    return argument || fail(ctx, BUFTAIL_BAD_USAGE, "the %s is NULL", name);
}

buftail_result *call_study(buftail_context *ctx, const buftail_model *model, model_study *study) {
    locale_t previous = context_enter(ctx);
    buftail_result *result =
        require_argument(ctx, model, "model") && keep_going(ctx) ? study(ctx, model) : NULL;
    context_leave(previous);
    return result;
}
