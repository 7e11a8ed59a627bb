/* A network's load by profile. Classes have one profile if their sessions, sources or bursts are
 * alike; joining them changes no probability. */
#ifndef RISK_NETWORK_LOADS_H
#define RISK_NETWORK_LOADS_H

#include "formulas/multiplexer.h"

/* Each profile is its first class, with no load. A profile with sources has one, with its load. */
struct profiles {
    struct traffic_class *items;
    int count;
    int *of_class;
};

/* Both refuse, by name, a class that has a load and lacks a duration. */
bool check_duration(buftail_context *ctx, const struct traffic_class *traffic);
bool profiles_find(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                   struct profiles *profiles);

/* The class that puts this load of a profile on a queue. Sources round to a whole number. */
struct traffic_class profile_with_load(const struct traffic_class *profile, double load);

struct profile_load {
    int profile;
    double load;
};

/* A list for each owner: items[first[i] .. first[i + 1]), by rising profile. */
struct load_lists {
    size_t *first;
    struct profile_load *items;
};

/* It borrows the network, and never changes, so threads may share it. */
struct network_loads {
    struct arena arena;
    const struct network *network;
    struct profiles profiles;
    struct load_lists stages, queues;
};

struct network_loads *network_loads_new(buftail_context *ctx, const struct network *network);
void network_loads_free(struct network_loads *loads);

/* Fills `classes`, which needs room for every profile, with the traffic offered to a queue. */
struct multiplexer queue_traffic(const struct network_loads *loads, int queue,
                                 struct traffic_class *classes);

#endif
