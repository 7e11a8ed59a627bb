#include "tests/reference/small_analysis.h"
#include "tests/testing.h"

struct small_analysis small_analysis_run(const struct small_network *small, double effort) {
    struct small_analysis run = {.small = small, .built = small_model_build(small)};
    struct analysis_request request = {.effort = effort, .threads = 1};
    run.analysis = analysis_run(run.built.ctx, run.built.network, request);
    if (!run.analysis)
        small_network_print(small);
    assert_succeeds(run.built.ctx, run.analysis);
    return run;
}

void small_analysis_free(struct small_analysis *run) {
    analysis_free(run->analysis);
    small_model_free(&run->built);
}

const struct overload *small_overload(const struct small_analysis *run, int queue) {
    return &run->analysis->queues[run->built.queue[queue]].overload;
}

void small_analysis_require(const struct small_analysis *run, int queue, bool holds,
                            const char *claim) {
    if (holds)
        return;
    const struct overload *found = small_overload(run, queue);
    small_network_print(run->small);
    fail_msg("queue %s (%s, kappa in [%.12g, %.12g]%s) breaks: %s", run->small->queues[queue].name,
             overload_status_name(found->status), found->kappa_lower, found->kappa,
             found->critical ? ", critical" : "", claim);
}
