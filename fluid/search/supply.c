/* See docs/release.md, "The search". */
#include "fluid/search/supply.h"

#include <stdlib.h>

/* Without a budget, no branch is offered more than this many times its capacity. */
static const double MOST_OVERLOAD = 64;

static const struct pareto_point NOTHING = {.parts = {NONE, NONE}};

/* A branch's capacity C, its mean input A, and the part X of that which is bound for the root. */
struct port {
    double capacity, mean, carried;
};

static struct port port_of(const struct inflow *inflow, int branch) {
    int queue = inflow->branches[branch].queue;
    return (struct port){inflow->index->network->queues[queue].capacity,
                         inflow->index->mean_input[queue], inflow->branches[branch].carried};
}

static double mean_output(struct port port) {
    return port.mean > port.capacity ? port.carried * port.capacity / port.mean : port.carried;
}

/* What the branch adds for the root while it sends at capacity, when `rate` is added to X. */
static double busy_gain(struct port port, double rate) {
    return port.capacity * (port.carried + rate) / (port.mean + rate) - mean_output(port);
}

double release_boost(const struct inflow *inflow, int branch, double rate) {
    return busy_gain(port_of(inflow, branch), rate) - rate;
}

/* The added rate past which the branch adds more than `gain`, primed or not. */
static double rate_for_gain(struct port port, double gain) {
    double output = mean_output(port) + gain;
    if (output >= port.capacity)
        return INFINITY;
    double throttled = output * (port.mean - port.carried) / (port.capacity - output);
    return (fmax(output, throttled) - port.carried) * (1 + TIE_TOLERANCE);
}

/* Any count is a sum of some of the bundles 1, 2, 4, ... and a remainder. */
static bool add_offer(struct supply *supply, struct pareto_list *list, int offer) {
    struct planner *planner = &supply->planner;
    struct cover_item item = supply->inflow.offers[offer].item;
    double most = fmin(floor(planner->budget / item.cost), floor(planner->ceiling / item.rate) + 1);
    int64_t left = (int64_t)fmin(fmin(most, item.limit), MOST_SESSIONS);
    for (int64_t size = 1; left > 0; left -= size, size *= 2) {
        double count = (double)(size < left ? size : left);
        int step = planner_add_step(
            planner, (struct plan_step){
                         .kind = STEP_SESSIONS, .earlier = NONE, .subject = offer, .count = count});
        struct pareto_point bundle[] = {NOTHING,
                                        plan_of(count * item.cost, count * item.rate, step)};
        if (step == NONE || !plans_sum(planner, list, &(struct pareto_list){bundle, 2, 0}))
            return false;
    }
    return true;
}

/* Each plan that leaves the queue short of overload, with the cheapest primers that make it up. */
static bool list_releases(struct supply *supply, int branch, struct priming priming,
                          const struct pareto_list *arriving, struct pareto_list *releases) {
    const struct inflow *inflow = &supply->inflow;
    double need = overload_need(inflow->index, inflow->branches[branch].queue);
    if (!RESERVE(supply->planner.ctx, releases->items, releases->room, arriving->count))
        return false;
    for (int i = 0; i < arriving->count && arriving->items[i].rate <= need; i++) {
        struct pareto_point plan = arriving->items[i];
        const struct pareto_point *primer =
            plans_above(priming.primers, need + priming.margin - plan.rate);
        if (step_primes(&supply->planner, last_step(plan)) || !primer ||
            plan.cost + primer->cost > supply->planner.budget)
            continue;
        struct pareto_point release = plan_of(
            plan.cost + primer->cost,
            busy_gain(port_of(inflow, branch), plan.rate) - priming.discount,
            planner_add_step(&supply->planner, (struct plan_step){.kind = STEP_PRIME,
                                                                  .earlier = last_step(plan),
                                                                  .subject = branch,
                                                                  .rate = plan.rate}));
        if (last_step(release) == NONE)
            return false;
        /* Rates rise along the list, so this one beats every earlier one that is dearer. */
        while (releases->count > 0 && releases->items[releases->count - 1].cost >= release.cost)
            releases->count--;
        releases->items[releases->count++] = release;
    }
    return true;
}

/* Turns the plans that reach a branch into those that leave it. */
static bool pass_branch(struct supply *supply, int branch, struct priming priming,
                        struct pareto_list *list) {
    struct port port = port_of(&supply->inflow, branch);
    struct pareto_list releases = {0};
    bool passed = !priming.primers || list_releases(supply, branch, priming, list, &releases);
    for (int i = 1; i < list->count; i++)
        if (port.mean + list->items[i].rate > port.capacity)
            list->items[i].rate = busy_gain(port, list->items[i].rate);
    passed = passed && plans_unite(&supply->planner, list, &releases);
    free(releases.items);
    return passed;
}

struct stock {
    struct pareto_list plans; /* empty stands for doing nothing */
    double ceiling;           /* a higher rate here overloads the root, or is out of bounds */
    bool capped;              /* it is out of bounds */
};

static bool gather(struct supply *supply, struct stock *stocks, int b) {
    const struct branch *branches = supply->inflow.branches;
    struct pareto_list *list = &stocks[b].plans;
    bool going = true;
    for (int child = branches[b].child; going && child != NONE; child = branches[child].sibling) {
        struct pareto_list *other = &stocks[child].plans;
        if (list->count == 0) {
            *list = *other;
        } else {
            going = other->count <= 1 || plans_sum(&supply->planner, list, other);
            free(other->items);
        }
        *other = (struct pareto_list){0};
    }
    return going;
}

static bool solve_branch(struct supply *supply, struct stock *stocks, int b,
                         struct priming priming) {
    struct planner *planner = &supply->planner;
    const struct branch *branch = &supply->inflow.branches[b];
    struct pareto_list *list = &stocks[b].plans;
    planner->ceiling = stocks[b].ceiling;
    if (!gather(supply, stocks, b))
        return false;
    if (list->count == 0 && b > 0 && branch->offers.first == branch->offers.end && !priming.primers)
        return true;
    if (list->count == 0) {
        if (!RESERVE(planner->ctx, list->items, list->room, 1))
            return false;
        list->items[list->count++] = NOTHING;
    }
    for (int offer = branch->offers.first; offer < branch->offers.end; offer++)
        if (!keep_going(planner->ctx) || !add_offer(supply, list, offer))
            return false;
    planner->thinned |= stocks[b].capped && list->items[list->count - 1].rate > stocks[b].ceiling;
    if (b == 0)
        return true;
    planner->ceiling = stocks[branch->parent].ceiling;
    return pass_branch(supply, b, priming, list);
}

static void set_ceilings(const struct inflow *inflow, struct stock *stocks, double budget) {
    stocks[0].ceiling = overload_need(inflow->index, inflow->branches[0].queue);
    for (int b = 1; b < inflow->branch_count; b++) {
        struct port port = port_of(inflow, b);
        struct stock parent = stocks[inflow->branches[b].parent];
        double enough = rate_for_gain(port, parent.ceiling);
        double most = isinf(budget) ? MOST_OVERLOAD * port.capacity : INFINITY;
        stocks[b] = (struct stock){.ceiling = fmin(enough, most), .capped = enough > most};
    }
}

bool supply_solve(buftail_context *ctx, struct supply *supply, const struct priming *primings,
                  double budget, double work) {
    const struct inflow *inflow = &supply->inflow;
    struct planner *planner = &supply->planner;
    struct stock *stocks = allocate(ctx, (size_t)inflow->branch_count, sizeof *stocks);
    if (!stocks)
        return false;
    int operations = 1 + inflow->offer_count;
    for (int b = 0; b < inflow->branch_count; b++)
        operations += inflow->branches[b].primable;
    planner_free(planner);
    *planner = (struct planner){.ctx = ctx, .budget = budget, .allowance = work / operations};
    set_ceilings(inflow, stocks, budget);
    bool solved = true;
    for (int b = inflow->branch_count - 1; solved && b >= 0; b--)
        solved = solve_branch(supply, stocks, b, primings ? primings[b] : (struct priming){0});
    free(supply->plans.items);
    supply->plans = stocks[0].plans;
    for (int b = 1; b < inflow->branch_count; b++)
        free(stocks[b].plans.items);
    free(stocks);
    return solved;
}

void supply_free(struct supply *supply) {
    inflow_free(&supply->inflow);
    planner_free(&supply->planner);
    free(supply->plans.items);
    *supply = (struct supply){0};
}

const struct pareto_point *supply_overload(const struct supply *supply) {
    const struct inflow *inflow = &supply->inflow;
    return plans_above(&supply->plans, overload_need(inflow->index, inflow->branches[0].queue));
}

/* ---- From plans to schedules ---- */

struct usage {
    double count;
    bool riding;
};

static void count_steps(const struct plan_step *steps, int last, bool riding, struct usage *usages,
                        double *primed_rates) {
    for (int s = last; s != NONE; s = steps[s].earlier) {
        struct plan_step step = steps[s];
        if (step.kind == STEP_BOTH) {
            count_steps(steps, step.subject, riding, usages, primed_rates);
        } else if (step.kind == STEP_SESSIONS) {
            usages[step.subject] = (struct usage){usages[step.subject].count + step.count, riding};
        } else if (primed_rates) {
            primed_rates[step.subject] = step.rate;
            riding = true;
        }
    }
}

bool supply_schedule(buftail_context *ctx, const struct supply *supply, struct pareto_point plan,
                     struct timed_sessions timing, double *primed_rates,
                     struct schedule *schedule) {
    const struct inflow *inflow = &supply->inflow;
    struct usage *usages = allocate(ctx, (size_t)inflow->offer_count, sizeof *usages);
    if (!usages)
        return false;
    for (int b = 0; primed_rates && b < inflow->branch_count; b++)
        primed_rates[b] = NAN;
    count_steps(supply->planner.steps, last_step(plan), false, usages, primed_rates);
    bool placed = true;
    for (int offer = 0; placed && offer < inflow->offer_count; offer++) {
        struct timed_sessions wanted = {NONE, (int64_t)usages[offer].count,
                                        usages[offer].riding ? 0 : timing.start, timing.end};
        placed = inflow_schedule(ctx, inflow, offer, wanted, schedule);
    }
    free(usages);
    return placed;
}
