#include "knapsack/proof/proof.h"

#include "knapsack/costs.h"
#include "knapsack/proof/bound.h"
#include "knapsack/proof/limits.h"
#include "knapsack/proof/split.h"
#include "knapsack/proof/witness.h"

#include <stdlib.h>

enum { LIGHT_ROUNDS = 3 };

/* One depth-first attempt to show that nothing cheaper than the ceiling or the best J will do. */
struct attempt {
    struct tree_search *search;
    double ceiling;
    double open_bound; /* the least among the boxes given up */
    struct box **boxes;
    int box_count;
    size_t box_room;
};

static double budget_of(const struct attempt *attempt) {
    const struct goal *goal = attempt->search->goal;
    return grid_budget_below(goal->index->grid, lesser(attempt->ceiling, goal->cost));
}

static void close_top(struct attempt *attempt) { box_free(attempt->boxes[--attempt->box_count]); }

static void give_up_top(struct attempt *attempt) {
    attempt->open_bound =
        lesser(attempt->open_bound, attempt->boxes[attempt->box_count - 1]->bound);
    close_top(attempt);
}

static bool split_top(struct attempt *attempt, double input) {
    buftail_context *ctx = attempt->search->goal->ctx;
    if (!RESERVE(ctx, attempt->boxes, attempt->box_room, attempt->box_count + 1))
        return false;
    struct box *second = attempt->boxes[attempt->box_count - 1];
    struct box *first = box_copy(ctx, second);
    if (!first)
        return false;
    attempt->boxes[attempt->box_count++] = first;
    enum split_outcome outcome = split_box(attempt->search, input, first, second);
    if (outcome != SPLIT_DONE)
        close_top(attempt);
    if (outcome == SPLIT_SINGLE)
        close_top(attempt);
    if (outcome == SPLIT_STUCK)
        give_up_top(attempt);
    return true;
}

static bool work_on_top(struct attempt *attempt) {
    struct tree_search *search = attempt->search;
    double budget = budget_of(attempt), input;
    bool possible;
    if (!bound_box(search, attempt->boxes[attempt->box_count - 1], budget, &possible))
        return false;
    if (!possible) {
        close_top(attempt);
        return true;
    }
    return goal_try(search->goal, &search->candidate, &input) &&
           (budget_of(attempt) < budget || split_top(attempt, input));
}

static bool attempt_proof(struct tree_search *search, double ceiling, int64_t work) {
    struct goal *goal = search->goal;
    struct attempt attempt = {.search = search, .ceiling = ceiling, .open_bound = INFINITY};
    int64_t reserve = goal->work_left - work;
    struct box *root = box_new(goal->ctx, goal->index, search->tree, budget_of(&attempt));
    bool done = root && RESERVE(goal->ctx, attempt.boxes, attempt.box_room, 1);
    if (done) {
        root->bound = goal->lower * (1 - COST_TOLERANCE);
        attempt.boxes[attempt.box_count++] = root;
    } else {
        box_free(root);
    }
    goal->work_left = work;
    while (done && attempt.box_count > 0 && goal->work_left > 0)
        done = keep_going(goal->ctx) && work_on_top(&attempt);
    while (attempt.box_count > 0)
        give_up_top(&attempt);
    free(attempt.boxes);
    double proved = lesser(lesser(ceiling, goal->cost), attempt.open_bound);
    goal->lower = greater(goal->lower, grid_round_up(goal->index->grid, proved));
    goal->work_left += reserve;
    return done;
}

/* The limits alone, with no budget at all. */
static bool try_light(struct tree_search *search) {
    struct goal *goal = search->goal;
    struct box *box = box_new(goal->ctx, goal->index, search->tree, INFINITY);
    bool done = box != NULL, possible = true;
    for (int round = 0; done && possible && round < LIGHT_ROUNDS; round++)
        done = tighten_limits(search, box, INFINITY, &possible);
    if (done && !possible)
        goal->lower = INFINITY;
    box_free(box);
    return done;
}

/* Lower ceilings are easier, so when the full proof fails they still narrow the gap. */
static bool prove(struct tree_search *search) {
    struct goal *goal = search->goal;
    double failed = lesser(goal->cost, goal->cutoff);
    int64_t share = goal->work_left / 8;
    if (isfinite(failed) && !attempt_proof(search, failed, 5 * share))
        return false;
    while (!goal_settled(goal) && goal->work_left > 0) {
        failed = lesser(failed, goal->cost);
        double least = greater(goal->lower, goal->index->least_cost);
        double ceiling = grid_round_up(goal->index->grid, lesser(2 * least, (least + failed) / 2));
        if (!cheaper(goal->lower, ceiling) || ceiling > MOST_SESSIONS * goal->index->least_cost)
            break;
        if (!attempt_proof(search, ceiling, share))
            return false;
        if (cheaper(goal->lower, ceiling) && !cheaper(ceiling, failed))
            break;
        if (cheaper(goal->lower, ceiling))
            failed = ceiling;
    }
    return true;
}

bool search_tree(struct goal *goal, struct feeder_cache *cache) {
    struct tree_search search;
    feeder_cache_trim(cache);
    bool done =
        tree_search_init(&search, goal, cache) && (isfinite(goal->cost) || try_light(&search)) &&
        (goal_settled(goal) || find_witness(&search)) && (goal_settled(goal) || prove(&search));
    tree_search_free(&search);
    return done;
}
