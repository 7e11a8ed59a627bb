/* The minimal overflow sets (Jelenkovic and Momcilovic): numbers of long periods that together
 * overload the queue, and do not once any one of them ends. */
#ifndef FORMULAS_HEAVY_OVERFLOW_SETS_H
#define FORMULAS_HEAVY_OVERFLOW_SETS_H

#include "formulas/heavy/index_rule.h"

enum { MOST_OVERFLOW_SETS = 50000 };

struct set_member {
    const struct traffic_class *traffic;
    int64_t count;
};

struct overflow_set {
    size_t first_member;
    int member_count; /* by falling excess rate */
    double cost, drift;
    double log_ways;  /* log prod C(n, m) p^m, or for sessions log prod (L/r)^m / m! */
    double prefactor; /* NAN until it is needed */
};

/* A zeroed list is empty. */
struct overflow_sets {
    struct overflow_set *sets;
    struct set_member *members;
    size_t count, room, member_count, member_room;
    double budget;   /* no set that costs more was sought */
    bool complete;   /* every set within the budget is listed */
    bool zero_drift; /* some set within the budget fills the gap exactly */
};

struct set_problem {
    struct multiplexer periods; /* the classes with long periods, by falling excess rate */
    struct index_rule rule;
    double gap;       /* capacity less mean load */
    double tolerance; /* a drift this close to zero is zero */
};

/* Replaces the list by the sets that cost at most the budget, or as many as the limits allow. */
bool overflow_sets_find(buftail_context *ctx, const struct set_problem *problem, double budget,
                        struct overflow_sets *found);
void overflow_sets_free(struct overflow_sets *sets);

static inline const struct set_member *set_members(const struct overflow_sets *sets,
                                                   const struct overflow_set *set) {
    return &sets->members[set->first_member];
}

#endif
