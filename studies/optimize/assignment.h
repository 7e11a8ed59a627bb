/* An assignment of routes to classes, with the plain knapsack of each queue (docs/optimize.md,
 * "Moving classes").
 *
 * A queue's score is its kappa0, capped at the target. The least score is the network's weakest
 * exponent, and the others are lower bounds. An unstable queue scores 1 - utilisation, below 0, so
 * that relief counts before it is complete. A failure is recorded in the context, and leaves the
 * assignment fit only for freeing. */
#ifndef STUDIES_OPTIMIZE_ASSIGNMENT_H
#define STUDIES_OPTIMIZE_ASSIGNMENT_H

#include "knapsack/cover.h"
#include "studies/optimize/candidates.h"

/* A class with its mean load at some queue. */
struct class_load {
    int traffic;
    double load;
};

struct queue_traffic {
    double load, score;
    bool stale; /* the score */
    struct cover_item *items;
    int *item_visits; /* how many visits each item stands for */
    int item_count;
    size_t item_room, item_visit_room;
    struct class_load *originals; /* the classes that cross it unchanged, heaviest first */
    int original_count;
    size_t original_room;
};

struct assignment {
    buftail_context *ctx;
    struct arena arena;
    const struct network *network;
    struct candidates *candidates;
    double target;
    double work_left;
    struct queue_traffic *queues; /* for each queue */
    int *choices;                 /* for each class */
    int *changed;                 /* the classes whose choice is not 0 */
    int change_count, most_changes;
};

/* Borrows the network. */
struct assignment *assignment_new(buftail_context *ctx, const struct network *network,
                                  const struct optimize_request *request);
void assignment_free(struct assignment *routing);

struct route_list assignment_routes(struct assignment *routing, int traffic);

/* The choice is an index into the class's routes. */
void assignment_move(struct assignment *routing, int traffic, int choice);

double assignment_score(struct assignment *routing, int queue);

/* Fills in the counts of the queue's items that overload it most cheaply. */
void assignment_overload(struct assignment *routing, int queue, double *counts);

/* Fills in all scores, rising. */
void assignment_sorted_scores(struct assignment *routing, double *scores);

/* The item that a class's long sessions add, but for its limit. */
bool class_has_item(const struct traffic_class *traffic, struct cover_item item);

#endif
