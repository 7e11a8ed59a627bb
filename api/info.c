#include "reports/info.h"
#include "api/call.h"
#include "studies/utilisation.h"

static buftail_result *describe(buftail_context *ctx, const buftail_model *model) {
    struct network *network = network_build(ctx, model, NETWORK_INCOMPLETE);
    if (network)
        warn_of_mixed_units(ctx, network);
    return result_new(ctx, &info_kind, network);
}

buftail_result *buftail_info(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, describe);
}
