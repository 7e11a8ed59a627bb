#include "studies/size/size.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "api/options/orders.h"
#include "api/options/sampling.h"
#include "reports/commands/orders.h"
#include "reports/commands/studies.h"
#include "studies/size/orders/growth.h"
#include "studies/size/orders/orders.h"

static const buftail_option options[] = {
    {.shared = sizing_options},
    {.shared = measure_options},
    {.shared = scope_options},
    {.shared = all_states_options},
    {.shared = sampling_options},
    {.shared = search_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-network", "graphml", "Also save the model with its upgrades"},
    {0},
};

/* A figure this far below the target is not worth sampling. Loss is overflow times the excess over
 * the load, and the excess of a few fast sessions can be far larger than the load. */
static const double NEGLIGIBLE_OVERFLOW = 1e-3, NEGLIGIBLE_LOSS = 1e-6;

/* Sampling works in logs, but its results are plain numbers. */
static const double LEAST_TARGET = 1e-200;

static bool read_overflow_target(buftail_context *ctx, struct size_request *request) {
    struct evaluation_request *target = &request->overflow;
    if (!isnan(request->target))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--target is an exponent or a utilisation; to size by overflow, give only "
                    "--max-overflow or --max-loss");
    if (isnan(target->measure.max_overflow) && isnan(target->measure.max_loss)) {
        if (isnan(request->budget))
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "size needs a target, such as --max-overflow 1e-4 or --max-loss 1e-6");
        target->measure.max_overflow = target->sampling.min_probability;
    }
    if (fmin(target->measure.max_overflow, target->measure.max_loss) < LEAST_TARGET)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "no capacity can be shown to meet a target below %g; give a looser one",
                    LEAST_TARGET);
    double floor = fmin(NEGLIGIBLE_OVERFLOW * target->measure.max_overflow,
                        NEGLIGIBLE_LOSS * target->measure.max_loss);
    if (!option_given(ctx, "min-probability") || target->sampling.min_probability > floor)
        target->sampling.min_probability = floor;
    return true;
}

/* The kind of target says more than --buffer does of what to judge by. */
static bool read_target(buftail_context *ctx, const buftail_model *model,
                        struct size_request *request) {
    request->target = option_number(ctx, "target");
    request->overflow = read_evaluation_request(ctx, model);
    bool has_probability = option_given(ctx, "max-overflow") || option_given(ctx, "max-loss");
    request->measure = request->overflow.measure.measure;
    if (!option_given(ctx, "measure") && (has_probability || option_given(ctx, "target")))
        request->measure = has_probability ? BY_OVERFLOW : BY_EXPONENT;
    request->overflow.measure.measure = request->measure;
    if (!fit_request_to_model(ctx, model, &request->overflow.measure))
        return false;
    request->measure = request->overflow.measure.measure;
    request->overflow.measure.measure = BY_OVERFLOW;
    if (request->measure == BY_OVERFLOW)
        return read_overflow_target(ctx, request);
    if (has_probability)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--max-overflow and --max-loss are targets of --measure overflow; by %s, give "
                    "--target",
                    study_measure_name(request->measure));
    if (request->measure == BY_UTILISATION)
        return request->target <= 1 ||
               fail(ctx, BUFTAIL_BAD_USAGE,
                    "by utilisation, size needs the highest one to allow, of at most 1, such as "
                    "--target 0.5");
    return !isnan(request->target) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "size needs a target: an overflow, such as --buffer 50ms --max-overflow 1e-4, or "
                "the tail exponent to guarantee, such as --target 2");
}

/* A plan of orders reads its growth itself, as that may be by class. */
static bool read_growth(buftail_context *ctx, struct arena *arena, double *growth) {
    const char *text = option_text(ctx, "growth");
    *growth = NAN;
    return !text || option_given(ctx, "horizon") ||
           (parse_growth(ctx, arena, span_of(text), growth) && *growth >= 1e-4) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "--growth '%s': give a year's growth, from 0.01%% to 1000%%, as in 30%% or 0.3",
                text);
}

static bool read_request(buftail_context *ctx, const buftail_model *model, struct arena *arena,
                         struct size_request *request) {
    *request = (struct size_request){.under_failures = option_given(ctx, "under-failures"),
                                     .budget = option_number(ctx, "budget"),
                                     .analysis = read_analysis_request(ctx)};
    if (!parse_ports(ctx, arena, option_text(ctx, "ports"), &request->ports))
        return false;
    if (!isnan(request->budget) && !request->ports.priced)
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--budget needs prices; give each port one, as in --ports 100G=1,400G=3");
    return read_target(ctx, model, request) && read_growth(ctx, arena, &request->growth) &&
           check_all_states(ctx, model, request->measure);
}

static bool reroutes(const buftail_context *ctx) {
    return option_given(ctx, "under-failures") || option_given(ctx, "over-all-states");
}

static buftail_result *size(buftail_context *ctx, const buftail_model *model) {
    struct arena arena = {0};
    struct order_request request = {0};
    buftail_result *result = NULL;
    bool is_read = read_request(ctx, model, &arena, &request.size);
    if (is_read && !option_given(ctx, "horizon") && refuse_order_options(ctx))
        result = result_new(ctx, &size_kind, sizing_run(ctx, model, &request.size));
    else if (keep_going(ctx) && read_order_request(ctx, &arena, &request))
        result = result_new(ctx, &orders_kind, order_plan_run(ctx, model, &request));
    arena_free(&arena);
    return result;
}

const buftail_command size_command = {
    .name = "size",
    .argument = "NETWORK.graphml",
    .usage = "--max-overflow P | --target K",
    .summary = "Find the upgrades that meet a target for overflow, loss or the tail exponent",
    .description =
        "With --max-overflow or --max-loss, finds the least capacities at which every queue of the "
        "upgraded network meets the target, with the whole of its sampled interval. For each queue "
        "that misses it today, it also gives the buffer, and the limit on the rate of sessions, "
        "that would do instead.\n"
        "With --target, gives each queue the least capacity that no long sessions cheaper than the "
        "target can fill, even unthrottled. Together these guarantee that tail exponent at every "
        "queue, backlog release included.\n"
        "With --horizon and priced --ports, lists what to order for which link and by when, so "
        "that the target holds while traffic grows, at the least price that it can find.",
    .examples = "buftail size model.graphml --buffer 50ms --max-overflow 1e-4 --growth 30%\n"
                "buftail size model.graphml --buffer 50ms --max-loss 1e-6 --ports 100G=1,400G=3 "
                "--budget 10\n"
                "buftail size model.graphml --max-overflow 1e-4 --horizon 3y --growth 30% --ports "
                "100G=4,400G=11\n"
                "buftail size model.graphml --target 2 --ports 10G,40G,100G --under-failures\n"
                "buftail size model.graphml --target 2 --write-network resized.graphml",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = size,
    .reroutes = reroutes,
};

buftail_result *buftail_size(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &size_command, model, NULL);
}
