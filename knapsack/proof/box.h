/* A box: a set of vectors J, given by limits that all its solutions obey. A solution is a J within
 * the budget that drives the queue above the target. */
#ifndef KNAPSACK_PROOF_BOX_H
#define KNAPSACK_PROOF_BOX_H

#include "knapsack/goal.h"
#include "knapsack/tree/relaxation.h"

/* The limits on one J_n. An outsider is a flow that does not cross the queue. */
struct count_limits {
    int flow;
    int feeder; /* where it enters the tree; NONE for an outsider */
    double rate, cost;
    struct extent count;
};

struct box {
    double bound;                       /* no solution here costs less */
    struct extent outsider_spend;       /* the cost of all outsiders together */
    bool outsiders_listed;              /* if so, a flow without a choice has J_n = 0 */
    struct extent *inputs;              /* X_v for each feeder */
    double *least_scales, *most_scales; /* S_q for each queue */
    /* Own flows by feeder, rising cost and falling rate; then outsiders. */
    struct count_limits *choices;
    int feeder_count, queue_count, choice_count;
    size_t choice_room;
    int longest_frontier;
    double share;     /* of the whole search, were every split even */
    struct box *next; /* in a stack of boxes */
};

/* What the least counts cost, and what is left to spend on each kind of flow. */
struct budget_shares {
    double own_fixed, outsider_fixed;
    double own_free, outsider_free;
};

/* All J whose sessions each cost at most the budget. */
struct box *box_new(buftail_context *ctx, const struct search_index *index,
                    const struct feeder_tree *tree, double budget);
struct box *box_copy(buftail_context *ctx, const struct box *box);
void box_free(struct box *box);

/* Narrows a new box to the J whose counts are within some distance of the given ones, and that
 * use no other outsider. */
bool box_keep_near(buftail_context *ctx, struct box *box, const struct network *network,
                   const struct session_list *sessions, double distance);

/* Lowers counts to what the budget can pay for, and drops choices left at zero. False if the box
 * turns out to be empty. */
bool box_fit_budget(struct box *box, double budget, struct budget_shares *shares);

static inline double free_count(const struct count_limits *choice) {
    return choice->count.most - choice->count.least;
}

static inline void limit_free_count(struct count_limits *choice, double most) {
    choice->count.most = lesser(choice->count.most, choice->count.least + floor(most));
}

#endif
