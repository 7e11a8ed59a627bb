/* Solves the tree relaxation with cross traffic as it is likely to be: first at its mean, then as
 * the fixed point found it under the last J. */
#include "knapsack/witness/plans.h"

#include "knapsack/costs.h"
#include "knapsack/proof/limits.h"

enum { SHORT_RAISES = 8, MOST_RAISES = 40, ROUNDS = 6, LONGEST_FRONTIER = 100 };

static const double FIRST_RAISE = 1.1;
static const double SHORT_RAISE = 1.3;

static void assume_mean_cross(struct tree_search *search) {
    for (int v = 1; v < search->tree->count; v++)
        search->relaxation.branches[v].cross =
            search->cross.unscaled[search->tree->feeders[v].queue];
}

/* A queue that throttles has A = C / S, of which X is bound for the root. */
static void assume_last_cross(struct tree_search *search) {
    const struct feeder_tree *tree = search->tree;
    struct relaxation *relaxation = &search->relaxation;
    start_feeder_rates(search);
    for (int v = tree->count - 1; v > 0; v--) {
        const struct feeder *feeder = &tree->feeders[v];
        double scale = fixed_point_scale(search->goal->point, feeder->queue);
        double rate = search->feeders[v].rate, *cross = &relaxation->branches[v].cross;
        *cross = greater(0, scale < 1 ? feeder->capacity / scale - rate
                                      : lesser(*cross, feeder->capacity - rate));
        search->feeders[feeder->parent].rate += rate * scale;
    }
}

/* Leaves the cheapest plan within the budget as the candidate, if there is one. */
static bool plan_within(struct tree_search *search, const struct box *start, double budget,
                        bool *found) {
    buftail_context *ctx = search->goal->ctx;
    struct box *box = box_copy(ctx, start);
    if (!box)
        return false;
    *found = box_fit_budget(box, budget, &search->shares);
    bool done = offer_choices(search, box);
    if (done)
        limit_inputs_from_above(search, box);
    *found = *found && box->inputs[0].most > search->relaxation.target;
    for (int round = 0; done && *found && round < 2; round++) {
        done = prices_find(ctx, &search->prices, &search->relaxation);
        *found = done && search->prices.surplus >= 0;
        if (*found)
            prices_narrow_inputs(&search->prices, &search->relaxation);
    }
    if (done && *found) {
        done = whole_solve(ctx, &search->whole, &search->relaxation, &search->prices,
                           (struct thinning){LONGEST_FRONTIER, false});
        *found = done && isfinite(search->whole.cost);
    }
    done = done && (!*found || assemble_candidate(search, box));
    box_free(box);
    return done;
}

/* Raises the budget until a plan fits or none could beat the best J. */
static bool plan_cheaply(struct tree_search *search, const struct box *start, double *budget,
                         bool *found) {
    const struct goal *goal = search->goal;
    double most = grid_budget_below(goal->index->grid, goal->cost);
    for (int raises = 0;; raises++) {
        *budget = lesser(*budget, most);
        if (!plan_within(search, start, *budget, found))
            return false;
        if (*found || *budget >= most || raises == MOST_RAISES || goal->work_left < 0)
            return true;
        *budget *= raises < SHORT_RAISES ? SHORT_RAISE : 2;
    }
}

bool plan_witness(struct tree_search *search) {
    struct goal *goal = search->goal;
    struct box *start = box_new(goal->ctx, goal->index, search->tree, goal->cost);
    double budget = greater(goal->lower, goal->index->least_cost) * FIRST_RAISE;
    bool done = start != NULL, found = true;
    assume_mean_cross(search);
    for (int round = 0; done && found && round < ROUNDS && !goal_settled(goal); round++) {
        double input;
        done = plan_cheaply(search, start, &budget, &found) &&
               (!found || goal_try(goal, &search->candidate, &input));
        if (done && found)
            assume_last_cross(search);
    }
    box_free(start);
    return done;
}
