#include "evaluate/overflow/engine.h"

#include "evaluate/evaluation.h"
#include "evaluate/period/period_engine.h"
#include "risk/quick/feeds.h"

static bool covers_all(const buftail_model *model) {
    (void)model;
    return true;
}

static bool screen_fixed_rates(buftail_context *ctx, const struct network *network,
                               const bool *wanted, struct screening *found) {
    struct network_loads *loads = network_loads_new(ctx, network);
    struct quick_workspace workspace = {0};
    for (int q = 0; keep_going(ctx) && q < network->queue_count; q++)
        if (wanted[q])
            quick_estimates_of_queue(ctx, &workspace, loads, q, &found[q].in_network,
                                     &found[q].alone);
    quick_workspace_free(&workspace);
    network_loads_free(loads);
    return keep_going(ctx);
}

const struct overflow_engine fixed_rate_engine = {covers_all, network_risk_run, screen_fixed_rates,
                                                  quick_estimate};

static const struct overflow_engine *const engines[] = {&period_engine, &priority_engine,
                                                        &elastic_engine, &fixed_rate_engine};

struct network_risk *run_fixed_part(buftail_context *ctx, const struct network *part,
                                    struct risk_request request) {
    struct analysis *guide = NULL;
    struct analysis_request search = {.wanted = request.wanted,
                                      .effort = request.sampling.effort,
                                      .threads = request.sampling.threads};
    bool ready = guide_sampling(ctx, part, search, &guide);
    request.analysis = guide;
    struct network_risk *risk = ready ? network_risk_run(ctx, part, request) : NULL;
    analysis_free(guide);
    return risk;
}

const struct overflow_engine *engine_for(const buftail_model *model) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(engines) && !engines[i]->covers(model))
        i++;
    return engines[i];
}

const struct overflow_engine *steady_engine_for(const buftail_model *model) {
    buftail_model steady = *model;
    steady.history = NULL;
    return engine_for(&steady);
}
