/* What long sessions can add to a queue's input for each cost, by dynamic programming up its tree
 * of routes. A branch that offers X beside cross traffic Y delivers X min(1, C / (X + Y)), and
 * X C / (X + Y) while it drains after being primed. */
#ifndef FLUID_SEARCH_SUPPLY_H
#define FLUID_SEARCH_SUPPLY_H

#include "fluid/search/inflow.h"
#include "fluid/search/plans.h"

/* How a branch may be primed. */
struct priming {
    const struct pareto_list *primers; /* that add to its queue's input; NULL if it may not be */
    /* Lessons from replays that fell short: */
    double margin;   /* added to what the primers must bring */
    double discount; /* taken off the release */
};

struct supply {
    struct inflow inflow;
    struct planner planner;
    struct pareto_list plans; /* at the root, up to the first that overloads it */
};

/* The rate that must be added to the mean to overload a queue. */
static inline double overload_need(const struct search_index *index, int queue) {
    return overload_threshold(index->network->queues[queue].capacity) - index->mean_input[queue];
}

/* Needs the inflow with its offers. `primings` has one item for each branch, or is NULL. */
bool supply_solve(buftail_context *ctx, struct supply *supply, const struct priming *primings,
                  double budget, double work);
void supply_free(struct supply *supply);

/* The cheapest plan that overloads the root, or NULL. */
const struct pareto_point *supply_overload(const struct supply *supply);

/* What a branch adds to the traffic for the root while it drains, beyond the rate that it gets. */
double release_boost(const struct inflow *inflow, int branch, double rate);

/* Appends a plan's sessions, but not its primers, to a schedule. Those that pass a primed branch
 * start at time 0, and the others as `timing` says. For each branch, `primed_rates` gets
 * the rate that the plan adds there if it is primed, and otherwise NAN; it may be NULL. */
bool supply_schedule(buftail_context *ctx, const struct supply *supply, struct pareto_point plan,
                     struct timed_sessions timing, double *primed_rates, struct schedule *schedule);

#endif
