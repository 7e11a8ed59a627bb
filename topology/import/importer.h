/* The steps that turn a document into a model's nodes, links and classes. */
#ifndef TOPOLOGY_IMPORT_IMPORTER_H
#define TOPOLOGY_IMPORT_IMPORTER_H

#include "support/containers/name_list.h"
#include "topology/import/document.h"
#include "topology/traffic/traffic.h"

/* A finding that may recur, and is reported once. */
struct finding {
    int count;
    struct origin first;
    struct name_list examples;
};

/* True if this is the first time. */
static inline bool finding_add(struct finding *finding, struct origin where) {
    if (finding->count == 0)
        finding->first = where;
    return finding->count++ == 0;
}

struct importer {
    buftail_context *ctx;
    buftail_model *model;
    const struct model_request *request;
    struct document document;
    struct name_index elements; /* the document's nodes by id */
    struct finding respelled;   /* ids that are an earlier one in another Unicode form */
    int *node_of_element;       /* NONE for a class */
    int class_count;
    bool is_saved_model; /* buftail wrote it */
    bool is_from_zoo;
    const struct attribute **idle_markings; /* for each node, as idle_marking gives */
    /* The attributes that options name, where the file has them; otherwise NULL. */
    const char *node_capacity_name, *link_capacity_name, *weight_name;
    bool ignores_capacities, ignores_weights, weighs_by_capacity;
    struct unit capacity_unit;
    struct finding contradicted, from_labels, snmp_speeds;
};

/* Fills the model from the document, with the traffic that the request adds. */
bool import_document(struct importer *importer);

/* Its steps, in order. */
bool choose_attributes(struct importer *importer);
bool import_nodes(struct importer *importer);
bool import_links(struct importer *importer);
bool settle_directions(struct importer *importer);
bool settle_weights(struct importer *importer);
bool drain_routers(struct importer *importer);
bool import_classes(struct importer *importer, struct traffic_builder *builder);

/* The attribute that says that a node or link is not in service, or NULL. */
const struct attribute *idle_marking(const struct importer *importer,
                                     const struct attribute *attributes, int count);

/* These set the numbers of a node or a link. Options fill in a missing capacity. */
bool read_node_quantities(struct importer *importer, const struct values *values,
                          struct node *node);
bool read_link_quantities(struct importer *importer, const struct values *values,
                          struct link *link);
void report_speed_findings(struct importer *importer);

/* In bundles.c. The first needs the link's attributes, and the second follows all links. */
bool read_members(struct importer *importer, const struct values *values, struct link *link);
bool merge_bundles(struct importer *importer);

/* Gives each node a unique name, and appends it to the model. */
bool append_named_nodes(buftail_context *ctx, buftail_model *model, struct node *nodes, int count);

#endif
