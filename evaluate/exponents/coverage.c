#include "evaluate/exponents/coverage.h"

#include "topology/service.h"

#include <stdlib.h>

/* Marks the queues that carry elastic sessions or several levels. */
static bool mark_mixed(buftail_context *ctx, const struct network *network, bool *is_beyond) {
    int *levels = allocate(ctx, (size_t)network->queue_count, sizeof *levels);
    for (int f = 0; levels && f < network->flow_count; f++) {
        const struct traffic_class *traffic = flow_class(network, f);
        for (int s = network->flows[f].last_stage; traffic->load > 0 && s != NONE;
             s = network->stages[s].parent) {
            int q = network->stages[s].queue;
            is_beyond[q] |=
                traffic->service.is_elastic || (levels[q] && levels[q] != class_level(traffic));
            levels[q] = class_level(traffic);
        }
    }
    free(levels);
    return keep_going(ctx);
}

static void mark_downstream(const struct network *network, bool *is_beyond) {
    for (bool grew = true; grew;) {
        grew = false;
        for (const struct stage *stage = network->stages;
             stage < network->stages + network->stage_count; stage++)
            if (stage->parent != NONE && stage->load > 0 && !is_beyond[stage->queue] &&
                is_beyond[network->stages[stage->parent].queue])
                grew = is_beyond[stage->queue] = true;
    }
}

static struct analysis *analyse_plain(buftail_context *ctx, const struct network *network,
                                      struct analysis_request search) {
    struct analysis *analysis = NULL;
    bool *marks = allocate(ctx, (size_t)network->queue_count, sizeof *marks), any = false;
    if (marks && mark_mixed(ctx, network, marks)) {
        mark_downstream(network, marks);
        for (int q = 0; q < network->queue_count; q++)
            any |= marks[q] = !marks[q] && (!search.wanted || search.wanted[q]);
        search.wanted = marks;
        analysis = any ? analysis_run(ctx, network, search) : NULL;
    }
    free(marks);
    return analysis;
}

bool find_covered_exponents(buftail_context *ctx, const struct network *network,
                            struct analysis_request search, struct covered_exponents *found) {
    buftail_context quiet;
    context_init_quiet(&quiet, ctx);
    struct level_list levels = model_levels(network->model);
    found->level = levels.levels[0];
    found->plain = analyse_plain(&quiet, network, search);
    if (levels.count > 1 && keep_going(ctx) &&
        variant_up_to_level(ctx, network, found->level, &found->first))
        found->first_level = analyse_plain(&quiet, &found->first.network, search);
    return keep_going(ctx);
}

void covered_exponents_free(struct covered_exponents *found) {
    analysis_free(found->plain);
    analysis_free(found->first_level);
    variant_free(&found->first);
}

bool check_exponents_hold(buftail_context *ctx, const buftail_model *model, bool is_gated) {
    const struct traffic_class *beyond = class_beyond_fifo(model);
    if (beyond && is_gated)
        return fail_at(ctx, beyond->origin,
                       "class '%s' %s, but tail exponents are proved only for fixed rates in FIFO "
                       "queues, so no limit on them can be judged; use --max-overflow",
                       beyond->name, beyond_fifo_text(beyond));
    if (beyond)
        warn_at(ctx, beyond->origin,
                "class '%s' %s, but these tail exponents take all traffic at fixed rates in FIFO "
                "queues, so they need not hold. 'risk' gives those that do",
                beyond->name, beyond_fifo_text(beyond));
    return true;
}
