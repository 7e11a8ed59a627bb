/* Time zones. The C library's can only be chosen for the whole process, which a library must not
 * do, so this reads the system's zone files (RFC 8536). */
#ifndef TOPOLOGY_TIME_ZONE_H
#define TOPOLOGY_TIME_ZONE_H

#include "support/context.h"

/* From this instant on, local time is so many seconds ahead of UTC. */
struct zone_change {
    double time;
    int offset;
};

/* A zeroed zone is UTC. The first change also holds before its time. */
struct zone {
    struct zone_change *changes;
    size_t count, room;
};

/* "Europe/Berlin", "UTC" or "+02:00". The zone must be freed even if this fails. */
bool zone_load(buftail_context *ctx, const char *name, struct zone *zone);
void zone_free(struct zone *zone);

/* Changes may be added in any order, if zone_sort follows. */
bool zone_add(buftail_context *ctx, struct zone *zone, struct zone_change change);
void zone_sort(struct zone *zone);

int zone_offset(const struct zone *zone, double time);

/* The instants at which clocks show a local time. They differ in the hour that autumn repeats. */
struct instants {
    double first, second;
};

struct instants zone_instants(const struct zone *zone, double local_time);

#endif
