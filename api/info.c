#include "reports/info.h"
#include "api/call.h"

static buftail_result *describe(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &info_kind, network_build(ctx, model, NETWORK_INCOMPLETE));
}

buftail_result *buftail_info(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, describe);
}
