/* How queues serve a class: its transport and its priority (docs/tcp.md). */
#ifndef TOPOLOGY_SERVICE_H
#define TOPOLOGY_SERVICE_H

#include "topology/model.h"

/* Levels run from 1, which is served first, to LAST_LEVEL, which classes without a priority have.
 */
enum { MOST_PRIORITIES = 8, LAST_LEVEL };

static inline int class_level(const struct traffic_class *traffic) {
    return traffic->service.priority ? traffic->service.priority : LAST_LEVEL;
}

/* Reads a number or a DSCP name. Returns NULL, or a phrase that says how to write it. */
const char *parse_level(const char *text, int *level);

/* The levels that a model's classes have, in the order of service. */
struct level_list {
    int count;
    int levels[LAST_LEVEL];
    int place[LAST_LEVEL + 1]; /* of each level that is in the list */
};

struct level_list model_levels(const buftail_model *model);

/* These give the first such class, or NULL. The second needs a class at a later level too. */
const struct traffic_class *first_elastic_class(const buftail_model *model);
const struct traffic_class *first_preferred_class(const buftail_model *model);

/* A class that keeps the model from being fixed rates in FIFO queues, or NULL; and a phrase that
 * says what it does, such as "has a priority". */
const struct traffic_class *class_beyond_fifo(const buftail_model *model);
const char *beyond_fifo_text(const struct traffic_class *traffic);

#endif
