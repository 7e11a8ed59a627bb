/* The searches' checks of their own reasoning. They run when the environment sets BUFTAIL_CHECK, as
 * the tests do, and report a fault as an error. See docs/search.md, "Self-checks". */
#ifndef KNAPSACK_INVARIANTS_H
#define KNAPSACK_INVARIANTS_H

#include "knapsack/extent.h"
#include "knapsack/goal.h"

#define INVARIANT(ctx, claim)                                                                     \
    ((claim) ||                                                                                   \
     fail(ctx, BUFTAIL_NUMERICAL_ERROR, "internal check failed at %s:%d: %s; please report this", \
          __FILE__, __LINE__, #claim))

/* The bound is below the cost, and the witness passes the target in a fresh fixed point, whose
 * equations hold when they are recomputed from the routes. */
bool check_goal(const struct goal *goal);

#endif
