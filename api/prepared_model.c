#include "api/prepared_model.h"

#include "api/options.h"
#include "api/options/reading.h"
#include "reports/result.h"
#include "topology/demands/estimate.h"
#include "topology/scenario/scenario.h"
#include "topology/time/history_classes.h"

/* The counters of its links do not show what passes through a node. */
static bool has_node_queues(const buftail_model *model) {
    for (int n = 0; n < model->node_count; n++)
        if (isfinite(model->nodes[n].capacity))
            return true;
    return false;
}

static buftail_model *with_estimated_demands(buftail_context *ctx, const buftail_model *model) {
    buftail_model *derived = model_copy(ctx, model);
    struct traffic_history *history;
    struct demand_fit fit;
    if (!derived || !ARENA_ARRAY(ctx, &derived->arena, history, 1) ||
        !estimate_demands(ctx, model, option_threads(ctx), &derived->arena, history, &fit) ||
        !replace_counters_by_pairs(ctx, derived, history)) {
        buftail_model_free(derived);
        return NULL;
    }
    warn_user(ctx,
              "this study needs demands, so they are estimated from the counters, and its figures "
              "may differ a little from those of 'risk'. They match the counters with an error of "
              "%.1f%%; 'demands' shows them",
              100 * fit.error);
    return derived;
}

static double total_load(const buftail_model *model) {
    double total = 0;
    for (int c = 0; c < model->class_count; c++)
        total += model->classes[c].load;
    return total;
}

static buftail_model *with_scaled_loads(buftail_context *ctx, const buftail_model *model) {
    struct scenario scenario = {0};
    struct model_request reading;
    bool listed = read_model_request(ctx, &reading);
    for (size_t i = 0; listed && option_text_at(ctx, "scale", i); i++)
        listed = scenario_add_text(ctx, &scenario, CHANGE_SCALE, option_text_at(ctx, "scale", i));
    buftail_model *scaled = listed ? scenario_apply(ctx, &scenario, model, &reading) : NULL;
    if (scaled && scaled->gravity > 0)
        scaled->gravity *= total_load(scaled) / total_load(model);
    scenario_free(&scenario);
    return scaled;
}

buftail_result *study_prepared_model(buftail_context *ctx, const buftail_command *command,
                                     const buftail_model *model) {
    buftail_model *estimated = NULL, *scaled = NULL;
    if (model->is_measured &&
        (has_node_queues(model) || (command->reroutes && command->reroutes(ctx))))
        model = estimated = with_estimated_demands(ctx, model);
    if (model && option_given(ctx, "scale") && !command->scales_itself)
        model = scaled = with_scaled_loads(ctx, model);
    buftail_result *result = model ? command->study_model(ctx, model) : NULL;
    if (result) {
        result->models[0] = estimated;
        result->models[1] = scaled;
    } else {
        buftail_model_free(scaled);
        buftail_model_free(estimated);
    }
    return result;
}
