/* A model as its files describe it: nodes, links and traffic classes, not yet routed. */
#ifndef TOPOLOGY_MODEL_H
#define TOPOLOGY_MODEL_H

#include "support/memory.h"

#include <stdint.h>

enum { NONE = -1 };

/* A GraphML attribute, kept so that it can be written out again. */
struct attribute {
    const char *name, *type, *value;
};

enum position_kind { POSITION_NONE, POSITION_GEOGRAPHIC, POSITION_DRAWING };

/* In nodes and links a capacity is NAN when missing and INFINITY when it never queues.
 * A buffer is INFINITY when unlimited. */
struct node {
    const char *id;
    const char *name; /* unique */
    double capacity, buffer;
    enum position_kind position;
    double x, y; /* longitude and latitude, or drawing coordinates with y downwards */
    bool failed;
    const struct attribute *attributes;
    int attribute_count;
    struct origin origin;
};

struct link {
    int from, to; /* never equal */
    bool directed, failed;
    double capacity, buffer, weight; /* from -> to, and back as well unless directed */
    const char *srlg;                /* shared-risk groups, or NULL */
    const struct attribute *attributes;
    int attribute_count;
    struct origin origin;
};

enum traffic_model { TRAFFIC_SESSIONS, TRAFFIC_ONOFF, TRAFFIC_REGULATED, TRAFFIC_BURSTS };

/* A number that was not given and is not needed is NAN. */
struct traffic_class {
    const char *name; /* unique */
    enum traffic_model model;
    int source, target; /* the route's ends; NONE in a table without routes */
    int route_length;   /* 0 for shortest paths */
    const int *route;   /* nodes */
    double rate;        /* of one session or source */
    double load;        /* mean rate of the whole class */
    double beta;        /* INFINITY for a light tail */
    double duration;    /* mean session or On period */
    double burst;       /* bucket depth, or mean burst size */
    int64_t sources;    /* On-Off and regulated classes; otherwise 0 */
    struct origin origin;
};

struct buftail_model {
    struct arena arena; /* text, routes and attributes */
    const char *path;   /* NULL when built in memory */
    const char *title;  /* the graph's label, or NULL */
    struct node *nodes;
    struct link *links;
    struct traffic_class *classes;
    int node_count, link_count, class_count;
    size_t node_room, link_room, class_room;
    bool single_path; /* shortest-path classes take one path rather than all of equal cost */
    double gravity;   /* the utilisation that synthetic demand was scaled to; 0 for real demand */
    struct name_index *node_index;
};

/* The node with this name or id. Otherwise NONE, and an error that offers candidates. */
int model_find_node(buftail_context *ctx, const buftail_model *model, const char *name,
                    struct origin where);

/* Appends a copy of the class, whose text and route must already be in the model's arena. */
bool model_add_class(buftail_context *ctx, buftail_model *model, const struct traffic_class *added);

/* A copy with its own nodes, links and classes to change. It borrows the original's text and
 * routes, so the original must outlive it. Free it with buftail_model_free. */
buftail_model *model_copy(buftail_context *ctx, const buftail_model *model);

#endif
