/* Two ways to fill the shortlist. Both start from a board without changes. */
#ifndef STUDIES_OPTIMIZE_SEARCHES_H
#define STUDIES_OPTIMIZE_SEARCHES_H

#include "studies/optimize/shortlist.h"

/* Offers every routing within the limits, if they are few enough. Otherwise false. */
bool enumerate_routings(struct board *board, struct shortlist *list);

/* Relieves the weakest queues first, until nothing helps or the board's work is spent. */
void climb(struct board *board, struct shortlist *list);

#endif
