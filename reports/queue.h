/* A queue's result, in the same words and fields in every report. */
#ifndef REPORTS_QUEUE_H
#define REPORTS_QUEUE_H

#include "reports/json.h"
#include "studies/exponent_range.h"

/* "A > B > C". */
const char *nodes_text(struct report *out, const buftail_model *model, const int *nodes, int count);
const char *route_text(struct report *out, const struct network *network, int flow);

/* The class's name, followed by "@2" for the second of its several paths. */
const char *flow_name(struct report *out, const struct network *network, int flow);

/* "3 x web + 1 x backup". */
const char *sessions_text(struct report *out, const struct network *network,
                          const struct long_sessions *sessions, int count);

/* "0.9", "inf", or "0.6..0.9" where the search left a gap. */
const char *range_text(struct report *out, struct exponent_range range);
const char *exponent_text(struct report *out, const struct queue_result *result);

/* What overloads the queue, for a cell: its sessions, "mean traffic alone" or "nothing". */
const char *cause_text(struct report *out, const struct network *network,
                       const struct queue_result *result);

/* Adds "class", "path", "route" and "queues" to an object. */
void put_flow(struct json object, const struct network *network, int flow);

/* Adds a list of flows, each with its "count". */
void put_sessions(struct json parent, const char *key, const struct network *network,
                  const struct long_sessions *sessions, int count);

/* Adds the queue as an object, or as null if it was not searched. */
void put_queue(struct json parent, const char *key, const struct network *network, int queue,
               const struct queue_result *result);

#endif
