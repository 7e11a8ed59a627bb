/* The studies of one queue. */
#include "reports/mux/mux.h"
#include "reports/mux/region.h"

buftail_result *buftail_mux(buftail_context *ctx, const char *path) {
    locale_t previous = context_enter(ctx);
    buftail_result *result = result_new(ctx, &mux_kind, mux_study_run(ctx, path));
    context_leave(previous);
    return result;
}

buftail_result *buftail_region(buftail_context *ctx, const char *path) {
    locale_t previous = context_enter(ctx);
    buftail_result *result = result_new(ctx, &region_kind, region_find(ctx, path));
    context_leave(previous);
    return result;
}
