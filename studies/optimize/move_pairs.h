/* Near a balance, every single move shifts too much traffic, but two may nearly cancel. Their
 * effects mostly add, so a few hundred trials rank tens of thousands of pairs. */
#ifndef STUDIES_OPTIMIZE_MOVE_PAIRS_H
#define STUDIES_OPTIMIZE_MOVE_PAIRS_H

#include "studies/optimize/energy.h"

enum { WATCHED_QUEUES = 16, MOST_SINGLES = 200 };

struct single_move {
    struct variable_value changes[MOST_SUGGESTED];
    int count;
    double rises[WATCHED_QUEUES]; /* of exp(strain), which by utilisation is the utilisation */
};

struct move_pairs {
    int queues[WATCHED_QUEUES], queue_count; /* the most strained, worst first */
    double levels[WATCHED_QUEUES];           /* their exp(strain) */
    struct single_move singles[MOST_SINGLES];
    int single_count;
    double last_peak; /* of the last pair that was handed out */
};

void move_pairs_start(struct move_pairs *pairs, const struct strain_sheet *sheet, int queue_count);

/* Keeps the move that the sheet has just tried, unless it leaves the watched queues as they are or
 * makes another the worst. There must be room. */
void move_pairs_add(struct move_pairs *pairs, const struct strain_sheet *sheet,
                    const struct variable_value *changes, int count);

/* Writes the changes of the next most promising pair, and returns how many; 0 if no other promises
 * to lower the worst strain. */
int move_pairs_next(struct move_pairs *pairs, struct variable_value *changes);

#endif
