#include "reports/commands/simulate.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "api/options/sampling.h"

static const buftail_option options[] = {
    {.shared = search_options},
    {.shared = simulation_options},
    {.name = "queue",
     .group = "Simulation",
     .help = "Report only this queue: a node, or a link direction such as 'A>B'"},
    MODEL_OPTIONS,
    {0},
};

static bool choose_queues(buftail_context *ctx, struct arena *arena, const struct network *network,
                          struct analysis_request *search) {
    bool *wanted;
    if (!option_given(ctx, "queue"))
        return true;
    if (!ARENA_ARRAY(ctx, arena, wanted, network->queue_count))
        return false;
    search->wanted = wanted;
    return mark_chosen_queues(ctx, network, wanted);
}

static struct simulation_request read_request(const buftail_context *ctx) {
    return (struct simulation_request){
        .time = option_number(ctx, "time"),
        .step = option_given(ctx, "step") ? option_number(ctx, "step") : 0,
        .seed = (uint64_t)option_number(ctx, "seed"),
        .replications = (int)option_number(ctx, "replications"),
        .threads = option_threads(ctx)};
}

static buftail_result *simulate(buftail_context *ctx, const buftail_model *model) {
    struct arena arena = {0};
    struct simulation_request request = read_request(ctx);
    struct analysis_request search = read_analysis_request(ctx);
    struct simulation_study *study = NULL;
    struct network *network = read_levels(ctx, &arena, &request.levels, &request.level_count)
                                  ? network_build(ctx, model, 0)
                                  : NULL;
    if (network && choose_queues(ctx, &arena, network, &search))
        study = study_by_simulation(ctx, network, request, search);
    else
        network_free(network);
    arena_free(&arena);
    return result_new(ctx, &simulate_kind, study);
}

const buftail_command simulate_command = {
    .name = "simulate",
    .argument = "NETWORK.graphml",
    .usage = "--time T",
    .summary = "Measure backlog tails and losses in a random simulation",
    .description =
        "Simulates the network's queues under random traffic. For each queue it gives "
        "P(backlog > z) with a 95% interval, the fitted log-log slope beside the predicted one, "
        "and the loss rate where there is a finite buffer. Figures that rest on too few separate "
        "events are marked. Priorities are strict, and sessions that slow down share links by "
        "max-min fairness.\n"
        "Sessions and On-Off sources need a mean duration, from the traffic or from --duration.",
    .examples = "buftail simulate network.graphml --traffic traffic.csv --time 1e6\n"
                "buftail simulate network.graphml --traffic traffic.csv --duration 2s --time 24h "
                "--levels 1MB,10MB",
    .formats = "table|json|csv|html",
    .options = options,
    .study_model = simulate,
};

buftail_result *buftail_simulate(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &simulate_command, model, NULL);
}
