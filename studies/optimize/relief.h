/* Raises one queue's score by moving classes off it. */
#ifndef STUDIES_OPTIMIZE_RELIEF_H
#define STUDIES_OPTIMIZE_RELIEF_H

#include "studies/optimize/assignment.h"

/* On success the queue scores above its old level, no other has fallen to that level or below, and
 * at most `most_changes` classes are changed in all. Otherwise the routing is as it was. */
bool relieve_queue(struct assignment *routing, int queue, int most_changes);

#endif
