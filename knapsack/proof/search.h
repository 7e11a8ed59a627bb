/* The workspace that the parts of one branch-and-bound search share. */
#ifndef KNAPSACK_PROOF_SEARCH_H
#define KNAPSACK_PROOF_SEARCH_H

#include "knapsack/goal.h"
#include "knapsack/proof/box.h"
#include "knapsack/proof/cross.h"
#include "knapsack/tree/whole.h"

/* The most that some undecided sessions can send through a queue, by count and by budget. */
struct rate_bound {
    double rate, yield;
};

/* Limits on the parts of a queue's input in the current box. */
struct queue_limits {
    struct extent own;   /* traffic bound for the root: the sum of its feeders' X */
    struct extent fixed; /* other sessions, at their least counts */
    struct rate_bound onward, outsiders;
    double onward_rate;   /* undecided own sessions that have passed the root */
    double outsider_rate; /* undecided outsiders */
    double insider_input; /* the most of everything but those outsiders */
};

struct feeder_limits {
    struct extent input; /* by adding up the children */
    double fixed_input;  /* the most with no undecided session */
    double yield;        /* the best rate per cost in the subtree */
    double leak;         /* summed over the queues from here to the root */
    double rate, slope;  /* X under the candidate, and what more of it would bring the root */
};

struct tree_search {
    struct arena arena;
    struct goal *goal;
    const struct network *network;
    const struct feeder_tree *tree;
    struct cross_traffic cross;
    struct budget_shares shares;
    struct queue_limits *queues;
    struct feeder_limits *feeders;
    bool *followed;                   /* tracked queues whose cross traffic matters in this box */
    double *least_cross, *most_cross; /* mean cross traffic, for each queue */
    /* Scratch, for each queue: */
    double *scales;
    double *insider_cross;  /* its least mean cross traffic, were no undecided outsider on */
    double *worth;          /* to the root, of a unit less of its cross traffic */
    double *throttle_worth; /* of stopping all the cross traffic that passes it */
    double *outsider_worth; /* of a unit of outsider rate that crosses it */
    double *own_leaks; /* what the relaxation gains by overstating how own sessions throttle it */
    int *route;
    struct relaxation relaxation;
    int *item_choices; /* the first of each item's choices */
    size_t item_room, item_choice_room;
    struct prices prices;
    struct whole_solution whole;
    struct session_list candidate;
    int most_listed;      /* more outsiders than this stay unlisted */
    double *stage_values; /* NULL until outsiders are first listed */
    double outsider_gain; /* the most that outsiders add, if they were priced; else INFINITY */
    int best_outsider;    /* the flow that promises most, or NONE */
};

/* On failure the search must still be freed. */
bool tree_search_init(struct tree_search *search, struct goal *goal);
void tree_search_free(struct tree_search *search);

/* Puts the box's undecided own sessions on sale in the relaxation, and the others in its base. */
bool offer_choices(struct tree_search *search, const struct box *box);

/* Sets the candidate to the box's least counts plus the relaxation's whole solution. */
bool assemble_candidate(struct tree_search *search, const struct box *box);

/* Sets each feeder's rate to what enters the network there under that solution. */
void start_feeder_rates(struct tree_search *search);

static inline void spend_work(struct tree_search *search, int64_t steps) {
    search->goal->work_left -= steps;
}

#endif
