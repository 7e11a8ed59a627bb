/* Pareto lists of plans: the most rate that each cost can buy, and how. */
#ifndef FLUID_SEARCH_PLANS_H
#define FLUID_SEARCH_PLANS_H

#include "topology/model.h"

struct plan {
    double cost, rate; /* the rate is what it adds to the mean */
    int step, partner; /* how it is made, or NONE; the partner is used while lists are summed */
    bool primed;
};

/* Costs and rates both rise, from a first plan that does nothing. Its owner frees `items`. */
struct plan_list {
    struct plan *items;
    int count;
    size_t room;
};

enum step_kind { STEP_SESSIONS, STEP_BOTH, STEP_PRIME };

struct step {
    enum step_kind kind;
    int earlier; /* the step that this one builds on, or NONE */
    int subject; /* an offer, a second step, or the branch that is primed */
    union {
        double count; /* of the offer's sessions */
        double rate;  /* that reaches the primed branch from the earlier step */
    };
};

/* The steps of all plans, and the limits that the lists keep to. */
struct planner {
    buftail_context *ctx;
    struct step *steps;
    int step_count;
    size_t step_room;
    struct plan_list sum, spare;
    double budget;    /* dearer plans are dropped */
    double ceiling;   /* so are all after the first with a higher rate than this */
    double allowance; /* the work for one operation; lists are thinned to fit it */
    bool thinned;
};

void planner_free(struct planner *planner);

/* The new step's number, or NONE on failure. */
int planner_add_step(struct planner *planner, struct step step);

/* Appends a plan that costs no less than the last one, unless it is no better. */
bool plans_append(struct planner *planner, struct plan_list *list, struct plan plan);

/* Makes `list` the best of its own plans and the other's. */
bool plans_unite(struct planner *planner, struct plan_list *list, const struct plan_list *other);

/* Makes `list` the best of all sums of one plan from each. It may thin the other list. */
bool plans_sum(struct planner *planner, struct plan_list *list, struct plan_list *other);

/* The cheapest plan with a rate above the need, or NULL. */
const struct plan *plans_above(const struct plan_list *list, double need);

#endif
