/* Routes, flows and long sessions, in the same words and fields in every report. */
#ifndef REPORTS_PARTS_SESSIONS_H
#define REPORTS_PARTS_SESSIONS_H

#include "fixedpoint/sessions.h"
#include "reports/write/json.h"

/* "A > B > C". */
const char *nodes_text(struct report *out, const buftail_model *model, const int *nodes, int count);
const char *route_text(struct report *out, const struct network *network, int flow);

/* The class's name, followed by "@2" for the second of its several paths. */
const char *flow_name(struct report *out, const struct network *network, int flow);

/* "3 x web + 1 x backup". */
const char *sessions_text(struct report *out, const struct network *network,
                          const struct long_sessions *sessions, int count);

/* Adds "class", "path", "route" and "queues" to an object. */
void put_flow(struct json object, const struct network *network, int flow);

/* Adds a list of flows, each with its "count". */
void put_sessions(struct json parent, const char *key, const struct network *network,
                  const struct long_sessions *sessions, int count);

#endif
