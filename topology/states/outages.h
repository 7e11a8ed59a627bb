/* The single failures of a topology. */
#ifndef TOPOLOGY_STATES_OUTAGES_H
#define TOPOLOGY_STATES_OUTAGES_H

#include "topology/rerouting/rerouting.h"

enum outage_kind { OUTAGE_LINK, OUTAGE_GROUP, OUTAGE_NODE, OUTAGE_MEMBER };

/* It fails with its way back. */
struct lost_link {
    int link;
    member_set members; /* ALL_MEMBERS for the link as a whole */
};

struct outage {
    enum outage_kind kind;
    const char *name; /* "A>B", "member:A>B", "srlg:duct7" or "A" */
    int number;       /* its place in the whole sweep, from 1 */
    int node;         /* NONE unless a node fails */
    const struct lost_link *links;
    int link_count;
    const int *more_nodes; /* where several failures coincide */
    int more_node_count;
    struct downtime downtime; /* of the component, or of each member */
};

/* A zeroed list is empty. */
struct outages {
    struct arena arena;
    struct outage *items;
    int count;
    size_t room;
};

/* Each link with its way back, then a member of each bundle, then each shared-risk group that is
 * more than one of those, or has a failure rate of its own. */
bool list_link_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages);
bool list_node_outages(buftail_context *ctx, const buftail_model *model, struct outages *outages);
void outages_free(struct outages *outages);

/* The network under an outage, which borrows the model's classes. */
struct network *route_outage(buftail_context *ctx, const buftail_model *model,
                             const struct outage *outage);

/* Adds the outage to the changes of a rerouting. */
void rerouting_fail_outage(struct rerouting *rerouting, const buftail_model *model,
                           const struct outage *outage);

#endif
