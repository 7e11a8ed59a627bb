#include "reports/commands/risk/risk.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/measure.h"
#include "api/options/sampling.h"
#include "topology/service.h"

static const buftail_option options[] = {
    {.shared = figure_options},
    {.shared = overflow_gate_options},
    {.shared = throughput_gate_options},
    {.shared = scope_options},
    {.shared = sampling_options},
    {.shared = search_options},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-classes", "classes-csv", "Also save each class's loss as CSV"},
    {0},
};

enum { CURVE_LEVELS = 4 };

static bool read_request(buftail_context *ctx, const buftail_model *model,
                         struct risk_study *study) {
    study->request = read_evaluation_request(ctx, model);
    study->request.measure.measure = BY_OVERFLOW;
    struct risk_request *request = &study->request.extras;
    request->class_losses = true;
    study->buffer_given = option_given(ctx, "buffer");
    study->windows_asked = option_given(ctx, "windows");
    if (!read_levels(ctx, &study->arena, &request->levels, &request->level_count) ||
        !read_windows(ctx, &study->arena, &request->windows, &request->window_count))
        return false;
    if (request->level_count == 0 && option_given(ctx, "curves")) {
        request->levels = NULL;
        request->level_count = CURVE_LEVELS;
    }
    return true;
}

/* Sessions that slow down leave no backlog that the model follows, and never send too much. */
static bool fit_extras(buftail_context *ctx, const buftail_model *model, struct risk_study *study) {
    const struct traffic_class *elastic = first_elastic_class(model);
    struct risk_request *request = &study->request.extras;
    if (!elastic)
        return true;
    if ((request->levels && request->level_count > 0) ||
        (study->windows_asked && request->window_count > 0))
        return fail_at(ctx, elastic->origin,
                       "class '%s' slows down when a link is full, and --levels and --windows are "
                       "for sessions that keep their rate; leave them out",
                       elastic->name);
    request->level_count = request->window_count = 0;
    request->throughputs = true;
    return true;
}

static bool choose_queues(buftail_context *ctx, struct risk_study *study) {
    bool *wanted;
    if (!option_given(ctx, "queue"))
        return true;
    if (!ARENA_ARRAY(ctx, &study->arena, wanted, study->evaluation.network->queue_count))
        return false;
    study->request.search.wanted = wanted;
    return mark_chosen_queues(ctx, study->evaluation.network, wanted);
}

static buftail_result *risk(buftail_context *ctx, const buftail_model *model) {
    struct risk_study *study = allocate(ctx, 1, sizeof *study);
    if (study && read_request(ctx, model, study) && fit_extras(ctx, model, study) &&
        fit_request_to_model(ctx, model, &study->request.measure))
        evaluation_route(ctx, model, 0, &study->evaluation);
    if (study && study->evaluation.network && choose_queues(ctx, study))
        risk_study_run(ctx, study);
    return result_new(ctx, &risk_kind, study);
}

const buftail_command risk_command = {
    .name = "risk",
    .argument = "NETWORK.graphml",
    .usage = "--buffer SIZE",
    .summary = "Find how often each queue overflows, and what each class loses",
    .description =
        "Gives every queue's share of time overflowing, its loss, and the chance that an interval "
        "of "
        "5 minutes, an hour or a day is overloaded, each with a 95% interval. It allows for the "
        "queues upstream, and takes no longer for one in a trillion than for one in a hundred.\n"
        "Buffers come from --buffer or from the network file. Sessions and On-Off sources need a "
        "mean duration, from the traffic or from --duration. For TCP it gives the time congested "
        "and each class's throughput, and with priorities each level's figures.",
    .examples =
        "buftail risk network.graphml --traffic traffic.csv --buffer 50ms\n"
        "buftail risk network.graphml --traffic traffic.csv --buffer 32MB --max-overflow 1e-4\n"
        "buftail risk network.graphml --traffic traffic.csv --transport tcp --min-throughput 90%\n"
        "buftail risk model.graphml --queue 'A>B' --levels 1ms,10ms --precision 0.05",
    .formats = "table|json|csv|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = risk,
};

buftail_result *buftail_risk(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &risk_command, model, NULL);
}
