/* Random changes to a schedule, drawn where they are likely to matter to one queue, the victim. */
#ifndef FLUID_SEARCH_MUTATION_H
#define FLUID_SEARCH_MUTATION_H

#include "fluid/replay.h"
#include "fluid/search/catalogue.h"

enum { MOST_DRAFT_ITEMS = 10 };

/* A schedule that can be copied. Its backlogs build until about time 1, and its ends may be
 * INFINITY. */
struct draft {
    struct timed_sessions items[MOST_DRAFT_ITEMS];
    int count;
    struct event_times events; /* of its last replay, or of the draft that it came from */
};

struct mutator {
    const struct network *network;
    const struct catalogue *catalogue;
    const double *floors; /* for each queue */
    int victim;
    double below;    /* every draft is cheaper */
    uint64_t random; /* the generator's state */
};

/* From 0 up to, but not including, 1. */
double draw_fraction(struct mutator *mutator);

/* Adds sessions with a random timing, as far as the draft has room. They may break the budget. */
void draft_add(struct mutator *mutator, struct draft *draft, struct long_sessions sessions);

/* Takes one session from an item, and drops the item if it was the last. */
void draft_take_one(struct draft *draft, int item);

/* Drops sessions at random until the draft is cheap enough. */
void draft_fit_budget(struct mutator *mutator, struct draft *draft);

void change_timing(struct mutator *mutator, struct draft *draft);

/* `via` is the queue whose backlog matters most so far, or NONE. */
void change_sessions(struct mutator *mutator, struct draft *draft, int via);

#endif
