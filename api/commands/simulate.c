#include "reports/simulate.h"
#include "api/chosen_queues.h"
#include "api/command.h"

#include <float.h>
#include <string.h>

static const buftail_option options[] = {
    {.shared = search_options},
    {.name = "time",
     .type = OPTION_TIME,
     .placeholder = "T",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Simulation",
     .help = "Simulate this much time in all, such as 1e6 or 2h, shared among the replications"},
    {.name = "seed",
     .type = OPTION_INTEGER,
     .placeholder = "S",
     .fallback = "1",
     .least = 0,
     .most = 9e15,
     .group = "Simulation",
     .help = "Seed of the random numbers"},
    {.name = "levels",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "Z,...",
     .group = "Simulation",
     .help = "Report P(backlog > Z) at these sizes, such as '1MB,10MB', rather than at levels "
             "that suit each queue"},
    {.name = "step",
     .type = OPTION_TIME,
     .placeholder = "H",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Simulation",
     .help = "Advance the queues by this much time at once, rather than by a small part of a mean "
             "session"},
    {.name = "replications",
     .type = OPTION_INTEGER,
     .placeholder = "N",
     .fallback = "16",
     .least = 2,
     .most = 1000,
     .group = "Simulation",
     .help = "Divide the time among N independent runs"},
    {.name = "queue",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "QUEUE",
     .group = "Simulation",
     .help = "Report only this queue: a node, or a link direction such as 'A>B'"},
    MODEL_OPTIONS,
    {0},
};

enum { MOST_LEVELS = 200 };

struct level_list {
    double values[MOST_LEVELS];
    int count;
};

static bool add_level(buftail_context *ctx, const char *text, struct level_list *list) {
    double level;
    const char *problem = parse_quantity(text, QUANTITY_SIZE, &level);
    if (!problem && !(level >= 0 && isfinite(level)))
        problem = "a level must be finite and not negative";
    if (problem)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--levels '%s': %s", text, problem);
    if (list->count == MOST_LEVELS)
        return fail(ctx, BUFTAIL_BAD_USAGE, "--levels takes at most %d levels", MOST_LEVELS);
    int place = list->count++;
    for (; place > 0 && list->values[place - 1] > level; place--)
        list->values[place] = list->values[place - 1];
    list->values[place] = level;
    return true;
}

static bool read_levels(buftail_context *ctx, struct arena *arena, struct level_list *list) {
    for (size_t i = 0; option_text_at(ctx, "levels", i); i++) {
        const char *rest = option_text_at(ctx, "levels", i);
        do {
            size_t length = strcspn(rest, ",");
            const char *item = arena_text(ctx, arena, rest, length);
            if (!item || !add_level(ctx, item, list))
                return false;
            rest += length;
        } while (*rest++ == ',');
    }
    return true;
}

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

static struct simulation_request read_request(const buftail_context *ctx,
                                              const struct level_list *levels) {
    return (struct simulation_request){
        .time = option_number(ctx, "time"),
        .step = option_given(ctx, "step") ? option_number(ctx, "step") : 0,
        .seed = (uint64_t)option_number(ctx, "seed"),
        .replications = (int)option_number(ctx, "replications"),
        .threads = option_threads(ctx),
        .levels = levels->values,
        .level_count = levels->count};
}

static buftail_result *simulate(buftail_context *ctx, const buftail_model *model) {
    struct arena arena = {0};
    struct level_list levels = {0};
    struct analysis_request search = analysis_default_request(ctx);
    struct simulation_study *study = NULL;
    struct network *network =
        read_levels(ctx, &arena, &levels) ? network_build(ctx, model, 0) : NULL;
    if (network && choose_queues(ctx, &arena, network, &search))
        study = study_by_simulation(ctx, network, read_request(ctx, &levels), search);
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
        "Simulates the network's FIFO queues under random traffic. For each queue it gives "
        "P(backlog > z) with a 95% interval, the fitted log-log slope beside the predicted one, "
        "and the loss rate where there is a finite buffer. Figures that rest on too few separate "
        "events are marked.\n"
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
