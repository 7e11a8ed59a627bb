/* Pareto lists of plans: the most rate that each cost can add to the mean, and how. Each list
 * starts with a plan that does nothing. A plan's first part is its last step, or NONE. */
#ifndef FLUID_SEARCH_PLANS_H
#define FLUID_SEARCH_PLANS_H

#include "knapsack/pareto.h"
#include "topology/model.h"

enum step_kind { STEP_SESSIONS, STEP_BOTH, STEP_PRIME };

struct plan_step {
    enum step_kind kind;
    int earlier; /* the step that this one builds on, or NONE */
    int subject; /* an offer, a second step, or the branch that is primed */
    union {
        double count; /* of the offer's sessions */
        double rate;  /* that reaches the primed branch from the earlier step */
    };
    bool primed; /* this step or one that it builds on primes a branch; set when it is added */
};

/* The steps of all plans, and the limits that the lists keep to. */
struct planner {
    buftail_context *ctx;
    struct plan_step *steps;
    int step_count;
    size_t step_room;
    struct pareto_list sum, spare;
    double budget;    /* dearer plans are dropped */
    double ceiling;   /* so are all after the first with a higher rate than this */
    double allowance; /* the work for one operation; lists are thinned to fit it */
    bool thinned;
};

void planner_free(struct planner *planner);

/* The new step's number, or NONE on failure. */
int planner_add_step(struct planner *planner, struct plan_step step);

static inline struct pareto_point plan_of(double cost, double rate, int step) {
    return (struct pareto_point){cost, rate, {step, NONE}};
}

static inline int last_step(struct pareto_point plan) { return plan.parts[0]; }

/* Whether a step, which may be NONE, or one that it builds on primes a branch. */
static inline bool step_primes(const struct planner *planner, int step) {
    return step != NONE && planner->steps[step].primed;
}

/* Makes `list` the best of its own plans and the other's. */
bool plans_unite(struct planner *planner, struct pareto_list *list,
                 const struct pareto_list *other);

/* Makes `list` the best of all sums of one plan from each. It may thin the other list. */
bool plans_sum(struct planner *planner, struct pareto_list *list, struct pareto_list *other);

/* The cheapest plan with a rate above the need, or NULL. */
const struct pareto_point *plans_above(const struct pareto_list *list, double need);

#endif
