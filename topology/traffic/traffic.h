/* Traffic classes from files, from named fields and from bare demands. */
#ifndef TOPOLOGY_TRAFFIC_TRAFFIC_H
#define TOPOLOGY_TRAFFIC_TRAFFIC_H

#include "topology/model.h"
#include "topology/request.h"

/* Adds classes to a model whose nodes are complete and named. It applies the request's defaults
 * and mix, and gives every class a unique name. The file of each origin that
 * it is given must live as long as the model. */
struct traffic_builder;

struct traffic_builder *traffic_builder_open(buftail_context *ctx, buftail_model *model,
                                             const struct traffic_request *request);

/* Warns of what was skipped or renamed, unless an error is pending. Accepts NULL. */
void traffic_builder_close(struct traffic_builder *builder);

enum traffic_option {
    USED_MIX = 1,
    USED_RATE = 2,
    USED_BETA = 4,
    USED_DURATION = 8,
    USED_COMBINE = 16,
    USED_DEMANDS = 32
};

/* Closing a builder does this, unless the request says that more follows. */
void warn_of_unused_options(buftail_context *ctx, const struct traffic_request *request,
                            unsigned used);

/* While this is on, and the request has no rate, beta or mix at all, a class of sessions may lack
 * both: see model_check_sessions. */
void traffic_allow_bare(struct traffic_builder *builder, bool allowed);

/* True for "route", "Src", "load (Mbps)" and every other spelling of a class's field. */
bool is_class_field(const char *name);

/* True when the fields hold a route, or a source and a target, that is not blank. */
bool fields_describe_class(const struct attribute *fields, int count);

/* Adds a class, or one for each profile of the mix. Only the fields' names and values are used,
 * and neither is kept. Blank values count as missing, and other fields are passed over. */
bool traffic_add_fields(struct traffic_builder *builder, const struct attribute *fields, int count,
                        struct origin where);

/* Adds shortest-path sessions between two nodes: a class, or one for each profile of the mix.
 * The loads may be scaled afterwards. */
bool traffic_add_demand(struct traffic_builder *builder, int source, int target, double load,
                        struct origin where);

/* Adds the classes of a table, a demand matrix or a list of demands. */
bool traffic_add_file(struct traffic_builder *builder, const char *path);

/* A model without nodes, from a table of the classes that share one queue. Routes and endpoints
 * are ignored. Free it with buftail_model_free. */
buftail_model *traffic_load_classes(buftail_context *ctx, const char *path,
                                    const struct traffic_request *request);

#endif
