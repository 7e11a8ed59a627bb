/* See docs/search.md, "Order of work". */
#include "knapsack/overload.h"

#include "knapsack/costs.h"
#include "knapsack/invariants.h"
#include "knapsack/plain.h"
#include "knapsack/strategy.h"

#include <stdlib.h>

/* Steps for one queue at the default effort: an equal share of the network's, within limits. */
static const double NETWORK_WORK = 1.5e10;
static const double LEAST_QUEUE_WORK = 1e7;
static const double MOST_QUEUE_WORK = 2.5e8;
static const double MOST_WORK = 1e18;

/* The search for a tie leaves this share of the work to the search for an overload. */
static const double RESERVE_AFTER_TIE = 0.1;

static const double BEARABLE_GAP = 0.2;

/* A larger network halves each share, and so affords the spare work for its low exponents. */
enum { SMALL_NETWORK = 200, SPARE_FACTOR = 3 };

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

struct feeder_cache *searcher_feeders(const struct searcher *searcher) {
    return fixed_point_feeders(searcher->point);
}

static int64_t work_limit(const struct network *network, double effort) {
    double share =
        fmax(LEAST_QUEUE_WORK, fmin(NETWORK_WORK / network->queue_count, MOST_QUEUE_WORK));
    return (int64_t)fmin(effort * share, MOST_WORK);
}

static int by_flow(const void *left, const void *right) {
    return ((const struct long_sessions *)left)->flow - ((const struct long_sessions *)right)->flow;
}

/* Takes over the goal's sessions. */
static void conclude(struct goal *goal, double tie_cost, struct overload *found) {
    bool proved = !cheaper(goal->lower, goal->cost);
    found->kappa = tidy_cost(goal->cost);
    found->kappa_lower = proved ? found->kappa : tidy_cost(goal->lower);
    found->status = isinf(goal->lower) ? OVERLOAD_LIGHT : OVERLOAD_BOUNDED;
    if (proved && isfinite(goal->cost))
        found->status = OVERLOAD_EXACT;
    found->critical = isfinite(goal->cost) && cheaper(tie_cost, goal->cost);
    found->critical_cost = tidy_cost(tie_cost);
    found->sessions = goal->best.items;
    found->session_count = goal->best.count;
    if (found->session_count > 1)
        qsort(found->sessions, (size_t)found->session_count, sizeof *found->sessions, by_flow);
    goal->best = (struct session_list){0};
}

/* The cheapest J that merely reaches the capacity nearly always overloads it too, and then one
 * search settles both kappa and whether the queue is critical. */
static bool search_for_tie(struct goal *goal, double *tie_cost) {
    const struct search_index *index = goal->index;
    double capacity = index->network->queues[goal->queue].capacity;
    struct goal tie = *goal;
    tie.target = tie_threshold(capacity);
    tie.lower = 0;
    tie.best = (struct session_list){0};
    if (reaches(index->mean_input[goal->queue], capacity)) {
        *tie_cost = 0;
        return true;
    }
    goal->work_left = (int64_t)(RESERVE_AFTER_TIE * (double)goal->work_left);
    tie.work_left -= goal->work_left;
    bool done = session_list_copy(goal->ctx, &tie.best, &goal->best) && search_plain(&tie) &&
                (goal_settled(&tie) || search_tree(&tie)) && (!index->checked || check_goal(&tie));
    goal->work_left += tie.work_left > 0 ? tie.work_left : 0;
    goal->spare_work = tie.spare_work;
    goal->lower = fmax(goal->lower, tie.lower);
    double input;
    if (done && cheaper(tie.cost, goal->cost))
        done = goal_try(goal, &tie.best, &input);
    *tie_cost = tie.cost;
    free(tie.best.items);
    return done;
}

static bool minimise(struct goal *goal, double *tie_cost) {
    if (!search_plain(goal) || (!goal_settled(goal) && !search_for_light(goal)))
        return false;
    if (isinf(goal->lower))
        return true;
    return search_for_tie(goal, tie_cost) &&
           (goal_settled(goal) || !cheaper(*tie_cost, goal->cost) || search_tree(goal));
}

bool find_overload(buftail_context *ctx, struct searcher *searcher, int queue, double effort,
                   double cutoff, struct overload *found) {
    const struct search_index *index = searcher->index;
    double capacity = index->network->queues[queue].capacity;
    *found = (struct overload){.status = OVERLOAD_UNSTABLE};
    if (overloads(index->mean_input[queue], capacity))
        return true;
    feeder_cache_trim(searcher_feeders(searcher));
    struct goal goal = {.ctx = ctx,
                        .index = index,
                        .point = searcher->point,
                        .queue = queue,
                        .target = overload_threshold(capacity),
                        .cutoff = cutoff,
                        .bearable_gap = BEARABLE_GAP / effort,
                        .cost = INFINITY,
                        .work_left = work_limit(index->network, effort)};
    goal.narrows_wide_gaps = index->network->queue_count <= SMALL_NETWORK;
    if (!goal.narrows_wide_gaps)
        goal.work_left /= 2;
    goal.spare_work = SPARE_FACTOR * goal.work_left;
    double tie_cost = INFINITY;
    bool done = minimise(&goal, &tie_cost) && (!index->checked || check_goal(&goal));
    if (done)
        conclude(&goal, tie_cost, found);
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
