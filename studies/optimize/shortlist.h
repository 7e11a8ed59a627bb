/* The best routings seen so far, which a full analysis will choose among. They all share the best
 * weakest score. Of two with the same scores, the one with fewer changes is better. */
#ifndef STUDIES_OPTIMIZE_SHORTLIST_H
#define STUDIES_OPTIMIZE_SHORTLIST_H

#include "studies/optimize/assignment.h"

struct class_move {
    int traffic, choice;
};

struct finalist {
    double *scores; /* rising */
    struct class_move *moves;
    int move_count;
};

struct shortlist {
    struct finalist *items; /* best first, with a spare one at the end */
    int count, room;
};

/* The list lives in the assignment's arena. */
bool shortlist_init(struct assignment *routing, struct shortlist *list);
void shortlist_offer(struct assignment *routing, struct shortlist *list);

#endif
