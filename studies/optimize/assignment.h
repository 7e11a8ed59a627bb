/* A routing under trial: a choice for each class, and the plain knapsack of each queue.
 *
 * A queue's score is its kappa0, capped at the target. The least score is the network's weakest
 * exponent, and the others are lower bounds. An unstable queue scores 1 - utilisation, below 0, so
 * that relief counts before it is complete. A failure is recorded in the context, and leaves the
 * board fit only for freeing. */
#ifndef STUDIES_OPTIMIZE_BOARD_H
#define STUDIES_OPTIMIZE_BOARD_H

#include "knapsack/cover.h"
#include "studies/optimize/menus.h"

/* A class with its mean load at some queue. */
struct visitor {
    int traffic;
    double load;
};

struct place {
    double load, score;
    bool stale; /* the score */
    struct cover_item *items;
    int *item_visits; /* how many visits each item stands for */
    int item_count;
    size_t item_room, item_visit_room;
    struct visitor *natives; /* the classes that cross it unchanged, heaviest first */
    int native_count;
    size_t native_room;
};

struct board {
    buftail_context *ctx;
    struct arena arena;
    const struct network *network;
    struct menus *menus;
    double target;
    double work_left;
    struct place *places; /* for each queue */
    int *choices;         /* for each class */
    int *changed;         /* the classes whose choice is not 0 */
    int change_count, most_changes;
};

/* Takes its limits from the options. It borrows the network. */
struct board *board_new(buftail_context *ctx, const struct network *network);
void board_free(struct board *board);

struct menu board_menu(struct board *board, int traffic);

/* The choice must be in the class's menu. */
void board_move(struct board *board, int traffic, int choice);

double board_score(struct board *board, int queue);

/* Fills in the counts of the queue's items that overload it most cheaply. */
void board_overload(struct board *board, int queue, double *counts);

/* Fills in all scores, rising. */
void board_profile(struct board *board, double *scores);

/* The item that a class's long sessions add, but for its limit. */
bool class_has_item(const struct traffic_class *traffic, struct cover_item item);

#endif
