/* What a round trip costs a transfer on an idle path (docs/tcp.md, "Round trips"). */
#ifndef SOURCES_SLOW_START_H
#define SOURCES_SLOW_START_H

#include "topology/model.h"

/* A session's mean rate while it sends, which slow start keeps below its class's rate. */
double sending_rate(const struct traffic_class *traffic);

/* The time for each bit in which a session sends nothing: one round trip to open the connection,
 * and half of one for the last bit to arrive. */
static inline double waiting_per_bit(const struct traffic_class *traffic) {
    return 1.5 * traffic->service.rtt / (traffic->rate * traffic->duration);
}

/* A session's bits over its time where nothing else is in its way. */
static inline double idle_throughput(const struct traffic_class *traffic) {
    return 1 / (1 / sending_rate(traffic) + waiting_per_bit(traffic));
}

#endif
