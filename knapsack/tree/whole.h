/* The tree relaxation in whole sessions, by combining frontiers from the leaves to the root. */
#ifndef KNAPSACK_TREE_WHOLE_H
#define KNAPSACK_TREE_WHOLE_H

#include "knapsack/tree/frontier.h"
#include "knapsack/tree/prices.h"

/* A zeroed one is ready for use. */
struct whole_solution {
    double cost;    /* a lower bound, and exact unless a frontier was thinned; INFINITY if none */
    double *counts; /* for each item, in a plan of about that cost */
    struct plan_pool pool;
    struct subtree *subtrees;
    struct lot *lots;
    int *pending;
    int lot_count;
    size_t count_room, subtree_room, lot_room, pending_room;
};

/* Also lowers each branch's upper limit on X to the most that a solution can have. */
bool whole_solve(buftail_context *ctx, struct whole_solution *solution,
                 struct relaxation *relaxation, const struct prices *prices,
                 struct thinning thinning);
void whole_free(struct whole_solution *solution);

#endif
