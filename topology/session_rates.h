/* Shaping: slower sessions that carry the same load and the same bytes, and so last longer. */
#ifndef TOPOLOGY_SESSION_RATES_H
#define TOPOLOGY_SESSION_RATES_H

#include "topology/network.h"

/* Bursts arrive at once, and so have no rate to set. */
static inline bool has_session_rate(const struct traffic_class *traffic) {
    return traffic->model != TRAFFIC_BURSTS;
}

/* Whether sessions of this rate could carry the class's load. A count of sources limits that. */
bool rate_carries_load(const struct traffic_class *traffic, double rate);

/* An error unless the rate carries the load. */
bool set_session_rate(buftail_context *ctx, struct traffic_class *shaped, double rate,
                      struct origin where);

/* Slows the classes from `first_class` on to this fraction of the narrowest capacity on any of
 * their paths. Slower classes stay as they are. */
bool cap_session_rates(buftail_context *ctx, buftail_model *model, double fraction,
                       int first_class);

/* Warns once if any class has sessions faster than a queue on its own way. */
void warn_of_fast_sessions(buftail_context *ctx, const struct network *network);

#endif
