#include "api/options/measure.h"

#include <string.h>

#include "api/chosen_queues.h"
#include "api/options/sampling.h"
#include "evaluate/exponents/coverage.h"
#include "evaluate/gate.h"
#include "evaluate/states/weighted.h"
#include "topology/service.h"

static bool has_buffers(const buftail_model *model) {
    bool any = false;
    for (int l = 0; l < model->link_count; l++)
        any |= isfinite(model->links[l].buffer);
    return any;
}

/* Only overflow can judge a whole period. */
static void read_measure_request(buftail_context *ctx, const buftail_model *model,
                                 struct measure_request *request) {
    *request = (struct measure_request){.min_exponent = option_number(ctx, "min-exponent"),
                                        .max_overflow = option_number(ctx, "max-overflow"),
                                        .max_loss = option_number(ctx, "max-loss"),
                                        .min_availability = option_number(ctx, "min-availability"),
                                        .over_all_states = option_given(ctx, "over-all-states"),
                                        .allow_unroutable = option_given(ctx, "allow-unroutable")};
    if (option_given(ctx, "buffer") || option_given(ctx, "max-overflow") ||
        request->over_all_states || option_given(ctx, "best-window") ||
        (model->history && has_buffers(model)))
        request->measure = BY_OVERFLOW;
    const char *word = option_text(ctx, "measure");
    for (enum study_measure measure = 0; word && measure < STUDY_MEASURES; measure++)
        if (strcmp(word, study_measure_name(measure)) == 0)
            request->measure = measure;
}

struct evaluation_request read_evaluation_request(buftail_context *ctx,
                                                  const buftail_model *model) {
    struct evaluation_request request = {.search = read_analysis_request(ctx),
                                         .sampling = read_sampling_request(ctx),
                                         .unexplored = fmax(0, option_number(ctx, "unexplored"))};
    read_measure_request(ctx, model, &request.measure);
    fit_floor_to_limit(&request);
    return request;
}

static bool read_min_throughput(buftail_context *ctx, struct measure_request *request) {
    const char *text = option_text(ctx, "min-throughput");
    if (!text)
        return true;
    request->throughput_is_share = strchr(text, '%') != NULL;
    const char *problem =
        parse_quantity(text, request->throughput_is_share ? QUANTITY_NUMBER : QUANTITY_RATE,
                       &request->min_throughput);
    if (!problem && !(request->min_throughput > 0 && isfinite(request->min_throughput)))
        problem = "it must be finite and above 0";
    return !problem || fail(ctx, BUFTAIL_BAD_USAGE, "--min-throughput '%s': %s", text, problem);
}

static bool read_scope(buftail_context *ctx, const buftail_model *model,
                       struct traffic_scope *scope) {
    const char *text = option_text(ctx, "priority");
    const char *problem = text ? parse_level(text, &scope->level) : NULL;
    scope->classes = option_text(ctx, "class");
    return problem ? fail(ctx, BUFTAIL_BAD_USAGE, "--priority '%s': %s", text, problem)
                   : check_scope(ctx, model, scope);
}

bool fit_request_to_model(buftail_context *ctx, const buftail_model *model,
                          struct measure_request *request) {
    if (!read_min_throughput(ctx, request) || !read_scope(ctx, model, &request->scope) ||
        !check_throughput_limit(ctx, request, model))
        return false;
    const struct traffic_class *elastic = first_elastic_class(model);
    bool is_narrow = is_narrowed(&request->scope), has_target = option_given(ctx, "target");
    if ((elastic || is_narrow) && !option_given(ctx, "measure") && !has_target)
        request->measure = BY_OVERFLOW;
    if (is_narrow && !needs_overflow(request))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--priority and --class choose whose overflow or throughput is judged; give "
                    "--measure overflow, or a limit on one of them");
    if (elastic && !isnan(request->max_loss))
        return fail_at(ctx, elastic->origin,
                       "class '%s' slows down when a link is full, and no packet loss is given for "
                       "such sessions; use --max-overflow in place of --max-loss",
                       elastic->name);
    bool is_gated =
        !isnan(request->min_exponent) || (has_target && request->measure == BY_EXPONENT);
    return (request->measure != BY_EXPONENT && !is_gated) ||
           check_exponents_hold(ctx, model, is_gated);
}

bool check_all_states(buftail_context *ctx, const buftail_model *model,
                      enum study_measure measure) {
    if (!option_given(ctx, "over-all-states"))
        return true;
    if (option_given(ctx, "under-failures"))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--under-failures judges the worst single failure, and --over-all-states the "
                    "mean over all; give one of them");
    if (measure != BY_OVERFLOW)
        return fail(
            ctx, BUFTAIL_BAD_USAGE,
            "--over-all-states is a mean of overflows, but the measure is %s; give --buffer "
            "and --max-overflow, or --measure overflow",
            study_measure_name(measure));
    return require_failure_rates(ctx, model, "--over-all-states");
}
