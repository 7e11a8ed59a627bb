/* What "size --horizon" is asked, and the orders that it finds. See docs/orders.md.
 *
 * Month m runs from m to m + 1 months after the start. Loads only grow, so what is in service in
 * that month must meet the target at time m + 1. */
#ifndef STUDIES_SIZE_ORDERS_PLAN_H
#define STUDIES_SIZE_ORDERS_PLAN_H

#include "studies/size/orders/calendar.h"
#include "studies/size/sizing.h"

struct order_request {
    struct size_request size; /* its budget is for the whole horizon, and its growth is unused */
    struct calendar calendar;
    const char *growth;                /* "20%,video=50%" or "trend" */
    double yearly_budgets[MOST_YEARS]; /* NAN for no limit */
};

/* What a link could be made of. */
struct fitting {
    double speed;
    int members;
    double unit_price; /* NAN where that speed is not for sale */
    int lasts;         /* it meets the target in the months before this one */
};

/* What ports are bought for: both directions of a link, or a node's own queue. */
struct site {
    const char *name;
    int node, links[2]; /* NONE where they do not apply; two links are each other's way back */
    int queues[2];
    bool is_parallel; /* to another link, where single paths take the larger */
    /* The present one, and then those that outlast it, by speed and members. */
    struct fitting *fittings;
    int fitting_count;
    size_t fitting_room;
    int in_service[MOST_MONTHS]; /* the fitting of each month */
    double least_price;          /* all that costs less is shown to miss the target at the end */
    bool is_beyond_ports;        /* nothing for sale lasts to the end */
    /* Once the whole network has missed the target here: it is then tried within that network. */
    bool is_tried_in_place;
    struct fitting refuted; /* this, and fewer members of its speed, last no longer than it says */
};

enum order_reason { FOR_GROWTH, FOR_TODAY, FOR_FAILURE, FOR_UPSTREAM };

struct order {
    int site, month;
    int needed_month; /* later than `month` if a year's budget brings the order forward */
    struct fitting before, after;
    enum order_reason reason;
    const char *failure; /* or NULL */
};

struct order_plan {
    struct arena arena;
    struct order_request request;
    struct network *network;
    double *class_growth; /* for each class, in a year */
    double least_growth, most_growth;
    bool follows_trend;
    struct site *sites;
    struct order *orders; /* by date */
    int site_count, order_count;
    double total_price, yearly_prices[MOST_YEARS];
    double full_price, least_price; /* without any budget, and the bound on that */
    bool is_search_exact;           /* within the budget */
    struct judged_queue *at_end;    /* for each queue, if the measure is sampled; or NULL */
    buftail_model *final_model;     /* with every order, and the loads of the start */
    struct network *final;
};

static inline int horizon_of(const struct order_plan *plan) {
    return plan->request.calendar.months;
}

static inline const struct fitting *fitting_in(const struct site *site, int month) {
    return &site->fittings[month < 0 ? 0 : site->in_service[month]];
}

/* Members of the same speed stay in use. Any others are replaced, and earn no credit. */
static inline int ports_to_buy(const struct fitting *before, const struct fitting *after) {
    return after->members - (after->speed == before->speed ? before->members : 0);
}

static inline double price_of_change(const struct fitting *before, const struct fitting *after) {
    int count = ports_to_buy(before, after);
    return count > 0 ? count * after->unit_price : 0;
}

static inline bool is_unmet(const struct site *site, int month) {
    return fitting_in(site, month)->lasts <= month;
}

/* The first month in which the plan leaves the site short of the target, or NONE. */
static inline int first_unmet_month(const struct order_plan *plan, const struct site *site) {
    for (int month = 0; month < horizon_of(plan); month++)
        if (is_unmet(site, month))
            return month;
    return NONE;
}

static inline int unmet_months(const struct order_plan *plan, const struct site *site) {
    int count = 0;
    for (int month = 0; month < horizon_of(plan); month++)
        count += is_unmet(site, month);
    return count;
}

#endif
