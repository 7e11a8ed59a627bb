#include "api/chosen_queues.h"

#include "api/options.h"

#include <stdlib.h>

struct analysis_request read_analysis_request(const buftail_context *ctx) {
    return (struct analysis_request){.effort = option_number(ctx, "effort"),
                                     .threads = option_threads(ctx)};
}

bool mark_chosen_queues(buftail_context *ctx, const struct network *network, bool *wanted) {
    for (size_t i = 0; option_text_at(ctx, "queue", i); i++) {
        int queue = network_find_queue(ctx, network, option_text_at(ctx, "queue", i));
        if (queue == NONE)
            return false;
        wanted[queue] = true;
    }
    return true;
}

struct analysis *analyze_chosen_queues(buftail_context *ctx, const struct network *network) {
    struct analysis_request request = read_analysis_request(ctx);
    if (!option_given(ctx, "queue"))
        return analysis_run(ctx, network, request);
    bool *wanted = allocate(ctx, (size_t)network->queue_count, sizeof *wanted);
    request.wanted = wanted;
    struct analysis *analysis = wanted && mark_chosen_queues(ctx, network, wanted)
                                    ? analysis_run(ctx, network, request)
                                    : NULL;
    free(wanted);
    return analysis;
}
