/* A model as its files describe it: nodes, links and traffic classes, not yet routed. */
#ifndef TOPOLOGY_MODEL_H
#define TOPOLOGY_MODEL_H

#include "support/containers/name_index.h"
#include "support/memory.h"
#include "support/units/buffer_size.h"

#include <stdint.h>

/* A GraphML attribute, kept so that it can be written out again. */
struct attribute {
    const char *name, *type, *value;
};

enum position_kind { POSITION_NONE, POSITION_GEOGRAPHIC, POSITION_DRAWING };

enum rate_source { RATE_UNKNOWN, RATE_GIVEN, RATE_BY_DEFAULT, RATE_BY_LENGTH };

/* The share of time that a component is down. A zeroed one has no rate, and never fails. */
struct downtime {
    double share;
    enum rate_source source;
};

/* Some members of a bundle, one bit for each. */
typedef uint64_t member_set;
enum { MOST_BUNDLE_MEMBERS = 64 };

/* In nodes and links a capacity is NAN when missing and INFINITY when it never queues.
 * A buffer is in bits, or in seconds at the capacity, and is INFINITY when unlimited. An
 * unlimited one that nobody has given is missing. */
struct node {
    const char *id;
    const char *name;  /* unique */
    const char *label; /* as in the file, or NULL */
    double capacity, buffer;
    bool buffer_is_time, buffer_is_given;
    enum position_kind position;
    double x, y; /* longitude and latitude, or drawing coordinates with y downwards */
    bool failed;
    struct downtime downtime;
    const struct attribute *attributes;
    int attribute_count;
    struct origin origin;
};

struct link {
    int from, to; /* never equal */
    bool directed, failed, buffer_is_time, buffer_is_given;
    int least_ordinal; /* among its parallel links, where a saved model has left some out; or 0 */
    double capacity, buffer, weight; /* from -> to, and back as well unless directed */
    const char *srlg;                /* shared-risk groups, or NULL */
    /* A bundle's capacity is that of all its members, failed or not, and its buffer is that of
     * each. Both counts are 0 for a plain link. */
    int members, min_members;
    member_set failed_members;
    const char *const
        *member_srlgs; /* MOST_BUNDLE_MEMBERS lists of groups that not all share; or NULL */
    struct downtime downtime, member_downtime;
    const struct attribute *attributes;
    int attribute_count;
    struct origin origin;
};

static inline double node_buffer_bits(const struct node *node) {
    return buffer_bits((struct buffer_size){node->buffer, node->buffer_is_time}, node->capacity);
}

static inline int link_members(const struct link *link) {
    return link->members > 1 ? link->members : 1;
}

static inline int working_members(const struct link *link) {
    return link_members(link) - __builtin_popcountll(link->failed_members);
}

static inline double member_capacity(const struct link *link) {
    return link->capacity / link_members(link);
}

/* Whether the link would still be up without these members. */
static inline bool survives_without(const struct link *link, member_set lost) {
    int left = link_members(link) - __builtin_popcountll(link->failed_members | lost);
    return left > 0 && left >= link->min_members;
}

static inline double link_buffer_bits(const struct link *link) {
    return buffer_bits((struct buffer_size){link->buffer, link->buffer_is_time},
                       member_capacity(link));
}

enum traffic_model { TRAFFIC_SESSIONS, TRAFFIC_ONOFF, TRAFFIC_REGULATED, TRAFFIC_BURSTS };

/* A zeroed one keeps its rate and is served last. See service.h. */
struct service {
    bool is_elastic; /* a session has rate x duration to send, and slows down at a full queue */
    int priority;    /* 1 is served first; 0 if it has none */
    double rtt;      /* the round trip of an elastic session, or 0 */
};

/* How the classes of one demand or counter vary. A class has its `load` in the busiest hour. */
struct load_series {
    const float *rates; /* for each slot of the model's history; NAN is a gap */
    double busy, mean;  /* of those rates, in the busiest hour and in all; above 0 */
};

/* A number that was not given and is not needed is NAN. */
struct traffic_class {
    const char *name; /* unique */
    enum traffic_model model;
    int source, target;               /* the route's ends; NONE in a table without routes */
    int route_length;                 /* 0 for shortest paths */
    const int *route;                 /* nodes */
    double rate;                      /* of one session or source */
    double load;                      /* mean rate of the whole class */
    double beta;                      /* INFINITY for a light tail */
    double duration;                  /* mean session or On period */
    double burst;                     /* bucket depth, or mean burst size */
    int64_t sources;                  /* On-Off and regulated classes; otherwise 0 */
    const struct load_series *series; /* NULL for a steady load */
    int only_link; /* for a route of one step: its ordinal among parallel links, or 0 for all */
    struct service service;
    struct origin origin;
};

/* A shared-risk group whose failure rate is known. */
struct risk_group {
    const char *name;
    struct downtime downtime;
};

struct traffic_history;

struct buftail_model {
    struct arena arena; /* text, routes and attributes */
    const char *path;   /* NULL when built in memory */
    const char *title;  /* the graph's label, or NULL */
    struct node *nodes;
    struct link *links;
    struct traffic_class *classes;
    int node_count, link_count, class_count;
    size_t node_room, link_room, class_room;
    const struct traffic_history *history; /* NULL where the loads are steady */
    const struct risk_group *risk_groups;
    int risk_group_count;
    int busiest_slot; /* the first of the busiest hour */
    bool is_measured; /* the classes are the counters of single links, and cannot be rerouted */
    bool single_path; /* shortest-path classes take one path rather than all of equal cost */
    double gravity;   /* the utilisation that synthetic demand was scaled to; 0 for real demand */
    const struct attribute *options; /* that it was read with, by name and value */
    int option_count;
    unsigned used_options; /* for traffic, as bits of enum traffic_option */
    struct name_index node_index, loose_node_index, class_index;
};

/* An empty model, for buftail_model_free. */
buftail_model *model_new(buftail_context *ctx);

/* These check and copy their arguments, which are those of the public functions. */
bool model_add_node(buftail_context *ctx, buftail_model *model, const char *name, double capacity);
bool model_add_link(buftail_context *ctx, buftail_model *model, const char *from, const char *to,
                    double capacity, bool directed);

/* These append a copy of a node or link whose text is already in the model's arena. */
bool model_append_node(buftail_context *ctx, buftail_model *model, const struct node *added);
bool model_append_link(buftail_context *ctx, buftail_model *model, const struct link *added);

/* The node with this name, else this id, else the only one whose name, id or label differs just in
 * letter case; otherwise NONE. The text need not end in NUL. */
int model_match_node(const buftail_model *model, const char *name, size_t length);

/* Demands that come without any rate or beta can be shown and converted, but not studied. This is
 * the error for a model that has them. */
bool model_check_sessions(buftail_context *ctx, const buftail_model *model);
bool model_has_sessions(const buftail_model *model);

bool model_has_directed_link(const buftail_model *model);
bool has_failed_parts(const buftail_model *model);

struct downtime risk_group_downtime(const buftail_model *model, const char *group);

/* The class with exactly this name, or NONE. */
int model_match_class(const buftail_model *model, const char *name);

/* That class, else the only one whose name differs just in letter case. Otherwise NONE, and an
 * error that offers candidates. */
int model_find_class(buftail_context *ctx, const buftail_model *model, const char *name,
                     struct origin where);

/* As model_match_node, but NONE comes with an error that offers candidates. */
int model_find_node(buftail_context *ctx, const buftail_model *model, const char *name,
                    struct origin where);

/* Links as users name them: "A>B" leads from A to B, and "A>B#2" is the second that does. */
struct link_name {
    int from, to;
    int ordinal; /* from 1, in the order of the links; 0 if the name has none */
};

/* The ordinal of a link, given that of the parallel one before it, or 0 for the first. */
static inline int next_ordinal(const struct link *link, int previous) {
    return link->least_ordinal > previous ? link->least_ordinal : previous + 1;
}

/* Splits the text where both sides name a node, whether or not a link joins them. */
bool model_match_link(const buftail_model *model, const char *text, struct link_name *name);

/* False, with an error that offers candidates, if the text names no link. */
bool model_find_link(buftail_context *ctx, const buftail_model *model, const char *text,
                     struct origin where, struct link_name *name);

/* The link that the name's ordinal picks, or the first if it has none; NONE if there is none. */
int model_link_at(const buftail_model *model, struct link_name name);

/* How many parallel links lead from one node to the other. */
int model_count_links(const buftail_model *model, int from, int to);

/* Records that the subject needs a link that does not exist, and where `from` leads instead. */
bool fail_no_link(buftail_context *ctx, const buftail_model *model, int from, int to,
                  const char *subject, struct origin where);

static inline bool link_leads(const struct link *link, int from, int to) {
    return (link->from == from && link->to == to) ||
           (!link->directed && link->from == to && link->to == from);
}

/* Appends a copy of the class, whose text and route must already be in the model's arena. */
bool model_add_class(buftail_context *ctx, buftail_model *model, const struct traffic_class *added);

/* A copy with its own nodes, links and classes to change. It borrows the original's text and
 * routes, so the original must outlive it. Free it with buftail_model_free. */
buftail_model *model_copy(buftail_context *ctx, const buftail_model *model);

#endif
