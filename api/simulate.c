#include "reports/simulate.h"
#include "api/call.h"
#include "api/chosen_queues.h"
#include "support/options.h"

#include <string.h>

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

buftail_result *buftail_simulate(buftail_context *ctx, const buftail_model *model) {
    return call_study(ctx, model, simulate);
}
