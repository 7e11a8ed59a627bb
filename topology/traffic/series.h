/* Rows that repeat a demand, such as readings over time, gathered so that each demand counts once.
 */
#ifndef TOPOLOGY_TRAFFIC_SERIES_H
#define TOPOLOGY_TRAFFIC_SERIES_H

#include "topology/request.h"
#include "topology/traffic/fields.h"

/* The first row of a demand, with the loads or arrivals of all. */
struct demand_series {
    struct class_fields fields;
    struct traffic_class placed;
    double *values;
    size_t count, room;
};

/* A zeroed set is empty. */
struct series_set {
    struct arena arena;
    struct name_index index;
    struct demand_series *items;
    size_t count, room;
    char *key;
    size_t key_room;
};

/* Rows repeat a demand when they agree in all but the load or the arrivals. */
bool series_add(buftail_context *ctx, struct series_set *set, const struct class_fields *fields,
                const struct traffic_class *placed);

/* Puts the combined value into the series' fields. */
void series_combine(struct demand_series *series, enum combination how);

/* Leaves the set empty. */
void series_set_free(struct series_set *set);

#endif
