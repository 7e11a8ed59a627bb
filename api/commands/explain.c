#include "reports/explain.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "studies/utilisation.h"

static const buftail_option options[] = {
    {.name = "queue",
     .type = OPTION_TEXT,
     .placeholder = "QUEUE",
     .group = "Search",
     .help = "Explain the cheapest overload of this queue: a node, or a link direction such as "
             "'A>B'"},
    {.name = "sessions",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "CLASS=N,...",
     .group = "Search",
     .help = "Explain these long sessions instead, such as 'web=3,backup=1'. Where a class has "
             "several paths, choose one with 'web@2=3'"},
    {.shared = search_options},
    MODEL_OPTIONS,
    {0},
};

static struct explanation *explain_given_sessions(buftail_context *ctx,
                                                  struct explained_network *explained) {
    struct session_list *given = &explained->given;
    for (size_t i = 0; option_text_at(ctx, "sessions", i); i++)
        if (!read_session_list(ctx, explained->network, option_text_at(ctx, "sessions", i), given))
            return NULL;
    warn_of_mixed_units(ctx, explained->network);
    return explanation_new(ctx, explained->network, given->items, given->count);
}

static struct explanation *explain_overload(buftail_context *ctx,
                                            struct explained_network *explained) {
    explained->analysis = analyze_chosen_queues(ctx, explained->network);
    if (!explained->analysis)
        return NULL;
    const struct overload *overload = &explained->analysis->queues[explained->queue].overload;
    return explanation_new(ctx, explained->network, overload->sessions, overload->session_count);
}

static bool check_options(buftail_context *ctx) {
    if (!option_given(ctx, "queue") && !option_given(ctx, "sessions"))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "explain needs --queue QUEUE, or sessions such as --sessions web=3,backup=1");
    return !option_text_at(ctx, "queue", 1) ||
           fail(ctx, BUFTAIL_BAD_USAGE, "explain takes one --queue at a time");
}

static buftail_result *explain(buftail_context *ctx, const buftail_model *model) {
    struct explained_network *explained =
        check_options(ctx) ? allocate(ctx, 1, sizeof *explained) : NULL;
    if (!explained)
        return NULL;
    explained->network = network_build(ctx, model, 0);
    explained->queue = NONE;
    if (explained->network && option_given(ctx, "queue"))
        explained->queue = network_find_queue(ctx, explained->network, option_text(ctx, "queue"));
    if (keep_going(ctx))
        explained->explanation = option_given(ctx, "sessions")
                                     ? explain_given_sessions(ctx, explained)
                                     : explain_overload(ctx, explained);
    return result_new(ctx, &explain_kind, explained);
}

const buftail_command explain_command = {
    .name = "explain",
    .argument = "NETWORK.graphml",
    .usage = "(--queue QUEUE | --sessions CLASS=N,...)",
    .summary = "Show how long sessions overload a queue, and where they are throttled",
    .description = "Shows the network while a set of long sessions is on: each queue's input, the "
                   "scale by which an overloaded queue throttles its traffic, and the rates and "
                   "loads that are left downstream.\n"
                   "With --queue the sessions are those behind that queue's tail exponent. With "
                   "--sessions they are your own, and --queue only says where to look.",
    .examples = "buftail explain network.graphml --traffic traffic.csv --queue 'Denver>Seattle'\n"
                "buftail explain network.graphml --traffic traffic.csv --sessions web=3,backup=1",
    .formats = "table|json|csv",
    .options = options,
    .study_model = explain,
};

buftail_result *buftail_explain(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &explain_command, model, NULL);
}
