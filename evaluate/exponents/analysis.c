#include "evaluate/exponents/analysis.h"

#include "evaluate/exponents/partial_hash.h"
#include "evaluate/utilisation.h"
#include "fluid/search/release_search.h"
#include "support/parallel.h"
#include "support/units/units.h"

#include <stdlib.h>

enum { MOST_UNSTABLE_WARNINGS = 5 };

struct ranked_queue {
    double exponent, utilisation;
    int queue;
};

static void warn_of_unstable_queues(buftail_context *ctx, const struct analysis *analysis) {
    int count = 0;
    for (int i = 0; i < analysis->ranked_count; i++) {
        int q = analysis->ranking[i];
        const struct queue *queue = &analysis->network->queues[q];
        if (analysis->queues[q].overload.status == OVERLOAD_UNSTABLE &&
            ++count <= MOST_UNSTABLE_WARNINGS)
            warn_user(ctx,
                      "queue '%s' is unstable: its mean load %s exceeds its capacity %s, so its "
                      "%s",
                      queue->name, format_quantity(queue->load, QUANTITY_RATE).text,
                      format_quantity(queue->capacity, QUANTITY_RATE).text,
                      isinf(queue->buffer) ? "backlog grows without limit"
                                           : "buffer stays full and drops traffic");
    }
    if (count > MOST_UNSTABLE_WARNINGS)
        warn_user(ctx, "%d queues in all are unstable", count);
}

static bool search_queue(buftail_context *ctx, struct searcher *searcher,
                         const struct release_finder *finder, struct analysis_request request,
                         int queue, struct queue_result *result) {
    double cutoff = request.cutoffs ? request.cutoffs[queue] : INFINITY;
    result->searched =
        find_overload(ctx, searcher, queue, request.effort, cutoff, &result->overload) &&
        find_release(ctx, finder, searcher, queue, &result->overload, cutoff, &result->release,
                     &result->floor);
    result->tail_exponent = fmin(result->overload.kappa, result->release.kappa);
    return result->searched;
}

struct queue_searches {
    struct analysis *analysis;
    const struct search_index *index;
    const struct release_finder *finder;
    struct analysis_request request;
    struct searcher **searchers; /* one for each worker */
};

static void search_ranked_queue(buftail_context *ctx, void *user, int rank, int worker) {
    const struct queue_searches *all = user;
    int q = all->analysis->ranking[rank];
    if (!all->searchers[worker])
        all->searchers[worker] = searcher_new(ctx, all->index);
    if (all->searchers[worker])
        search_queue(ctx, all->searchers[worker], all->finder, all->request, q,
                     &all->analysis->queues[q]);
}

static void search_in_parallel(buftail_context *ctx, struct analysis *analysis,
                               const struct search_index *index,
                               const struct release_finder *finder,
                               struct analysis_request request) {
    int workers = request.threads > 1 ? request.threads : 1;
    struct queue_searches all = {analysis, index, finder, request,
                                 allocate(ctx, (size_t)workers, sizeof *all.searchers)};
    if (!all.searchers)
        return;
    parallel_for(ctx, (struct parallel_loop){.end = analysis->ranked_count,
                                             .threads = workers,
                                             .run = search_ranked_queue,
                                             .user = &all,
                                             .task = "searching queues"});
    for (int i = 0; i < workers; i++)
        searcher_free(all.searchers[i]);
    free(all.searchers);
}

static bool search_queues(buftail_context *ctx, struct analysis *analysis,
                          struct analysis_request request) {
    struct search_index *index = search_index_new(ctx, analysis->network);
    struct release_finder *finder = index ? release_finder_new(ctx, index, request.effort) : NULL;
    if (finder) {
        search_in_parallel(ctx, analysis, index, finder, request);
        allow_for_partial_hash(ctx, index, analysis);
    }
    release_finder_free(finder);
    search_index_free(index);
    return keep_going(ctx);
}

static int weakest_first(const void *left, const void *right) {
    const struct ranked_queue *a = left, *b = right;
    if (a->exponent != b->exponent)
        return a->exponent < b->exponent ? -1 : 1;
    if (a->utilisation != b->utilisation)
        return a->utilisation > b->utilisation ? -1 : 1;
    return a->queue - b->queue;
}

static bool rank_queues(buftail_context *ctx, struct analysis *analysis) {
    struct ranked_queue *ranked = allocate(ctx, (size_t)analysis->ranked_count, sizeof *ranked);
    if (!ranked)
        return false;
    for (int i = 0; i < analysis->ranked_count; i++) {
        int q = analysis->ranking[i];
        ranked[i] = (struct ranked_queue){analysis->queues[q].tail_exponent,
                                          utilisation(&analysis->network->queues[q]), q};
    }
    qsort(ranked, (size_t)analysis->ranked_count, sizeof *ranked, weakest_first);
    for (int i = 0; i < analysis->ranked_count; i++)
        analysis->ranking[i] = ranked[i].queue;
    free(ranked);
    return true;
}

static void summarise_nodes(struct analysis *analysis) {
    for (int n = 0; n < analysis->network->model->node_count; n++)
        analysis->nodes[n] = (struct node_result){NONE, INFINITY};
    for (int i = analysis->ranked_count - 1; i >= 0; i--) {
        int q = analysis->ranking[i];
        analysis->nodes[analysis->network->queues[q].node] =
            (struct node_result){q, analysis->queues[q].tail_exponent};
    }
}

static struct analysis *analysis_new(buftail_context *ctx, const struct network *network,
                                     const bool *wanted) {
    struct analysis *analysis = allocate(ctx, 1, sizeof *analysis);
    if (!analysis)
        return NULL;
    analysis->network = network;
    analysis->queues = allocate(ctx, (size_t)network->queue_count, sizeof *analysis->queues);
    analysis->nodes = allocate(ctx, (size_t)network->model->node_count, sizeof *analysis->nodes);
    analysis->ranking = allocate(ctx, (size_t)network->queue_count, sizeof *analysis->ranking);
    if (!analysis->queues || !analysis->nodes || !analysis->ranking) {
        analysis_free(analysis);
        return NULL;
    }
    for (int q = 0; q < network->queue_count; q++)
        if (is_reported(network, q) && (!wanted || wanted[q]))
            analysis->ranking[analysis->ranked_count++] = q;
    return analysis;
}

struct analysis *analysis_run(buftail_context *ctx, const struct network *network,
                              struct analysis_request request) {
    warn_of_mixed_units(ctx, network);
    struct analysis *analysis = analysis_new(ctx, network, request.wanted);
    if (!analysis || !search_queues(ctx, analysis, request) || !rank_queues(ctx, analysis)) {
        analysis_free(analysis);
        return NULL;
    }
    analysis->effort = request.effort;
    analysis->threads = request.threads;
    summarise_nodes(analysis);
    warn_of_unstable_queues(ctx, analysis);
    return analysis;
}

void analysis_free(struct analysis *analysis) {
    if (!analysis)
        return;
    for (int q = 0; analysis->queues && q < analysis->network->queue_count; q++) {
        overload_free(&analysis->queues[q].overload);
        free(analysis->queues[q].release.schedule.items);
    }
    free(analysis->queues);
    free(analysis->nodes);
    free(analysis->ranking);
    free(analysis);
}
