#include "reports/commands/explain.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "evaluate/exponents/coverage.h"

#include <stdlib.h>

static const buftail_option options[] = {
    {.name = "queue",
     .takes_one = true,
     .group = "Search",
     .help = "Explain the cheapest overload of this queue: a node, or a link direction such as "
             "'A>B'"},
    {.shared = session_options},
    {.shared = search_options},
    MODEL_OPTIONS,
    {0},
};

static bool check_options(buftail_context *ctx) {
    if (!option_given(ctx, "queue") && !option_given(ctx, "sessions"))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "explain needs --queue QUEUE, or sessions such as --sessions web=3,backup=1");
    return !option_text_at(ctx, "queue", 1) ||
           fail(ctx, BUFTAIL_BAD_USAGE, "explain takes one --queue at a time");
}

static buftail_result *explain(buftail_context *ctx, const buftail_model *model) {
    size_t count = 0;
    while (option_text_at(ctx, "sessions", count))
        count++;
    const char **lists = check_options(ctx) && check_exponents_hold(ctx, model, false)
                             ? allocate(ctx, count, sizeof *lists)
                             : NULL;
    if (!lists)
        return NULL;
    for (size_t i = 0; i < count; i++)
        lists[i] = option_text_at(ctx, "sessions", i);
    struct explain_request request = {option_text(ctx, "queue"), lists, count,
                                      read_analysis_request(ctx)};
    struct explained_network *explained = explain_run(ctx, model, request);
    free(lists);
    return explained ? result_new(ctx, &explain_kind, explained) : NULL;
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
