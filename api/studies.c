/* The public calls of the studies that change a model. */
#include "reports/studies.h"
#include "api/call.h"
#include "studies/failures/failures.h"
#include "studies/optimize/optimize.h"
#include "studies/size/size.h"
#include "studies/whatif.h"

static buftail_result *whatif(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &whatif_kind, whatif_run(ctx, model));
}

static buftail_result *failures(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &failures_kind, failures_run(ctx, model));
}

static buftail_result *size(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &size_kind, sizing_run(ctx, model));
}

static buftail_result *optimize(buftail_context *ctx, const buftail_model *model) {
    return result_new(ctx, &optimize_kind, optimization_run(ctx, model));
}

buftail_result *buftail_whatif(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, whatif);
}

buftail_result *buftail_failures(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, failures);
}

buftail_result *buftail_size(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, size);
}

buftail_result *buftail_optimize(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, optimize);
}
