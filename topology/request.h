/* How to read a network and its traffic. A text that is not given is NULL, and a number NAN. */
#ifndef TOPOLOGY_REQUEST_H
#define TOPOLOGY_REQUEST_H

#include "support/table/format.h"
#include "support/units/buffer_size.h"

#include <stddef.h>

enum combination { COMBINE_NONE, COMBINE_SUM, COMBINE_MEAN, COMBINE_MAX, COMBINE_P95 };
enum demand_direction { DIRECTION_AS_FILE, DIRECTION_ONE_WAY, DIRECTION_BOTH_WAYS };
enum transport { TRANSPORT_NOT_GIVEN, TRANSPORT_FIXED_RATE, TRANSPORT_ELASTIC };

struct traffic_request {
    double rate, beta, duration; /* for classes that give none */
    enum transport transport;    /* likewise */
    const char *mix_path;
    const char *load_unit;           /* of plain loads */
    enum combination combine;        /* how to join rows that repeat a pair */
    enum demand_direction direction; /* of a list of demands */
    struct table_format tables;
    bool more_follows; /* a scenario may yet use the options that this traffic does not */
    bool is_addition;  /* of a demand, whose rate, beta and duration count before the mix's */
};

/* The values of a repeatable option, which stay with their owner. A zeroed list is empty. */
struct path_list {
    const char *(*value_of)(const void *owner, const char *name, size_t index);
    const void *owner;
    const char *name;
};

/* NULL past the last. */
static inline const char *path_at(const struct path_list *list, size_t index) {
    return list->value_of ? list->value_of(list->owner, list->name, index) : NULL;
}

struct history_request {
    struct path_list series, counters; /* the latter may be "A>B=FILE" */
    const char *interfaces_path;
    const char *from, *until, *hours, *time_zone;
    double step;                          /* of the slots, in seconds */
    const char *load_unit, *counter_unit; /* of plain numbers */
    struct table_format tables;
};

static inline bool history_is_requested(const struct history_request *request) {
    return path_at(&request->series, 0) || path_at(&request->counters, 0);
}

/* Failure rates for the links that give none, and those of shared risks. Times are in seconds. */
struct rate_request {
    double mtbf, mttr, cuts; /* 0 if not given; cuts are for 1000 km and a year */
    const char *risk_groups_path;
};

enum routing_choice { ROUTING_AS_SAVED, ROUTING_ECMP, ROUTING_SINGLE };

struct model_request {
    const char *graph;                   /* the id or number of one among several */
    double link_capacity, node_capacity; /* for those that have none */
    struct buffer_size buffer;           /* likewise; INFINITY if not given */
    bool buffer_is_given;
    const char *capacity_attribute, *capacity_unit, *weight_attribute;
    bool undirected;
    enum routing_choice routing;
    const char *traffic_path;
    double gravity;            /* the utilisation of synthetic demand */
    const char *gravity_nodes; /* patterns for its endpoints */
    double cap_rates;          /* the most that a session may take of any capacity on its way */
    struct traffic_request traffic;
    struct rate_request rates;
    struct history_request history;
};

#endif
