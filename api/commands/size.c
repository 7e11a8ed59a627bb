#include "studies/size/size.h"
#include "api/chosen_queues.h"
#include "api/command.h"
#include "reports/studies.h"

#include <float.h>

static const buftail_option options[] = {
    {.shared = search_options},
    {.name = "target",
     .type = OPTION_NUMBER,
     .placeholder = "K",
     .least = DBL_MIN,
     .most = 1e6,
     .group = "Sizing",
     .help = "The tail exponent that every queue must reach"},
    {.name = "ports",
     .type = OPTION_TEXT,
     .placeholder = "RATE,...",
     .group = "Sizing",
     .help = "Round upgrades up to these speeds, such as 10G,40G,100G, or to several of the "
             "largest"},
    {.name = "under-failures",
     .type = OPTION_FLAG,
     .group = "Sizing",
     .help = "Also reach the target when any one link or shared-risk group has failed"},
    MODEL_OPTIONS,
    {0},
};

static const buftail_side_output side_outputs[] = {
    {"write-network", "graphml", "Also save the model with its upgrades"},
    {0},
};

static buftail_result *size(buftail_context *ctx, const buftail_model *model) {
    struct size_request request = {option_number(ctx, "target"),
                                   option_given(ctx, "under-failures"), option_text(ctx, "ports"),
                                   read_analysis_request(ctx)};
    if (isnan(request.target)) {
        fail(ctx, BUFTAIL_BAD_USAGE,
             "size needs the tail exponent to guarantee, such as --target 2");
        return NULL;
    }
    return result_new(ctx, &size_kind, sizing_run(ctx, model, &request));
}

const buftail_command size_command = {
    .name = "size",
    .argument = "NETWORK.graphml",
    .usage = "--target K",
    .summary = "Find the capacities that guarantee a tail exponent",
    .description =
        "Gives each queue the least capacity that no long sessions cheaper than the target can "
        "fill, even unthrottled. Together these guarantee the target at every queue, backlog "
        "release included. Lists the queues that need more than they have.",
    .examples = "buftail size network.graphml --traffic traffic.csv --target 2\n"
                "buftail size model.graphml --target 2 --ports 10G,40G,100G --under-failures\n"
                "buftail size model.graphml --target 2 --write-network resized.graphml",
    .formats = "table|json|csv|graphml|html",
    .options = options,
    .side_outputs = side_outputs,
    .study_model = size,
};

buftail_result *buftail_size(buftail_context *ctx, const buftail_model *model) {
    return buftail_run(ctx, &size_command, model, NULL);
}
