/* Two ways to fill the shortlist. Both start from a routing without changes. */
#ifndef STUDIES_OPTIMIZE_SEARCHES_H
#define STUDIES_OPTIMIZE_SEARCHES_H

#include "studies/optimize/shortlist.h"

/* Offers every routing within the limits, if they are few enough. Otherwise false. */
bool enumerate_routings(struct assignment *routing, struct shortlist *list);

/* Relieves the weakest queues first, until nothing helps or the work is spent. */
void search_locally(struct assignment *routing, struct shortlist *list);

#endif
