#include "knapsack/overload.h"

#include "knapsack/costs.h"
#include "knapsack/plain.h"
#include "knapsack/strategy.h"

#include <stdlib.h>

static const double DEFAULT_WORK = 1e8;
static const double MOST_WORK = 1e18;

struct searcher {
    const struct search_index *index;
    struct fixed_point *point;
};

struct searcher *searcher_new(buftail_context *ctx, const struct search_index *index) {
    struct searcher *searcher = allocate(ctx, 1, sizeof *searcher);
    if (!searcher)
        return NULL;
    searcher->index = index;
    searcher->point = fixed_point_new(ctx, index->network);
    if (searcher->point)
        return searcher;
    searcher_free(searcher);
    return NULL;
}

void searcher_free(struct searcher *searcher) {
    if (!searcher)
        return;
    fixed_point_free(searcher->point);
    free(searcher);
}

static bool minimise(struct goal *goal) {
    return search_plain(goal) && (goal_settled(goal) || search_tree(goal));
}

static int by_flow(const void *left, const void *right) {
    return ((const struct long_sessions *)left)->flow - ((const struct long_sessions *)right)->flow;
}

/* Takes over the goal's sessions. */
static void conclude(struct goal *goal, struct overload *found) {
    bool proved = !cheaper(goal->lower, goal->cost);
    found->kappa = tidy_cost(goal->cost);
    found->kappa_lower = proved ? found->kappa : tidy_cost(goal->lower);
    found->status = isinf(goal->lower) ? OVERLOAD_LIGHT : OVERLOAD_BOUNDED;
    if (proved && isfinite(goal->cost))
        found->status = OVERLOAD_EXACT;
    found->sessions = goal->best.items;
    found->session_count = goal->best.count;
    if (found->session_count > 1)
        qsort(found->sessions, (size_t)found->session_count, sizeof *found->sessions, by_flow);
    goal->best = (struct session_list){0};
}

/* Looks for a J that reaches the capacity for less than the goal's best, which overloads it. */
static bool check_critical(const struct goal *goal, int64_t work, struct overload *found) {
    const struct search_index *index = goal->index;
    double capacity = index->network->queues[goal->queue].capacity;
    struct goal tie = *goal;
    tie.target = capacity * (1 - TIE_TOLERANCE);
    tie.lower = 0;
    tie.best = (struct session_list){0};
    tie.work_left = work;
    if (reaches(index->mean_input[goal->queue], capacity))
        tie.cost = 0;
    bool done = goal_settled(&tie) || minimise(&tie);
    found->critical = cheaper(tie.cost, goal->cost);
    found->critical_cost = tidy_cost(tie.cost);
    free(tie.best.items);
    return done;
}

bool find_overload(buftail_context *ctx, struct searcher *searcher, int queue, double effort,
                   double cutoff, struct overload *found) {
    const struct search_index *index = searcher->index;
    double capacity = index->network->queues[queue].capacity;
    *found = (struct overload){.status = OVERLOAD_UNSTABLE};
    if (overloads(index->mean_input[queue], capacity))
        return true;
    feeder_cache_trim(fixed_point_feeders(searcher->point));
    int64_t work = (int64_t)fmin(effort * DEFAULT_WORK, MOST_WORK);
    struct goal goal = {.ctx = ctx,
                        .index = index,
                        .point = searcher->point,
                        .queue = queue,
                        .target = capacity * (1 + TIE_TOLERANCE),
                        .cutoff = cutoff,
                        .cost = INFINITY,
                        .work_left = work};
    bool done = minimise(&goal);
    done = done && (isinf(goal.cost) || check_critical(&goal, work, found));
    if (done)
        conclude(&goal, found);
    free(goal.best.items);
    return done;
}

void overload_free(struct overload *overload) {
    free(overload->sessions);
    overload->sessions = NULL;
    overload->session_count = 0;
}

const char *overload_status_name(enum overload_status status) {
    static const char *const names[] = {"exact", "bounded", "light", "unstable"};
    return names[status];
}
